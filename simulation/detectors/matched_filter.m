function [scores, X, cell] = matched_filter(Y, cell)
% The matched filter, as a detector of your own. It estimates no X.
%
%   ./grantfree run --set receiver.algorithm=simulation/detectors/matched_filter.m
scores = sum(abs(cell.A' * Y) .^ 2, 2) ./ sum(abs(cell.A) .^ 2, 1).';
X = [];
cell.work = numel(cell.A) * size(Y, 2) * (4 - 3 * isreal(cell.A));  % real multiply-adds
end
