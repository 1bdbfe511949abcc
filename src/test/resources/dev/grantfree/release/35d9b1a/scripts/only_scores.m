function scores = only_scores(Y, cell)
% A function may declare one result alone.
scores = contract(Y, cell);
end
