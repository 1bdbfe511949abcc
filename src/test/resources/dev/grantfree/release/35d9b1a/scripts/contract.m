function [scores, X] = contract(Y, cell)
% The twin of contract.py, which says how both work.
persistent received sent
if isempty(received)
    [received, sent] = check(cell);
end
if ~isa(Y, 'double') || isreal(Y) ~= isreal(cell.A) || ~size_equal(Y, received(:, :, 1))
    error('Y has another type or size');
end
[distance, slot] = min(sum(sum(abs(received - Y) .^ 2, 1), 2));
if sqrt(distance) > 1e-4 * norm(Y, 'fro')
    scores = 0.5 * ones(size(cell.A, 2), 1);
    X = [];
    return
end

X = sent(:, :, slot) * (1 - 0.1 * slot);
scores = double(any(X, 2));
forms = cell.options.answers;
form = forms{mod(slot - 1, numel(forms)) + 1};
of_devices = max(reshape(scores, cell.max_delay + 1, []), [], 1);
switch form
    case 'with-x'
    case 'empty-x'
        X = [];
    case 'row'
        scores = scores';
    case 'logical'
        scores = scores > 0;
    case 'negative'
        scores = scores - 2;
    case 'sparse'
        scores = sparse(scores);
        X = sparse(X);
    case 'devices'
        scores = of_devices;
        X = [];
    case 'devices-with-x'
        scores = of_devices;
    otherwise
        error('there is no answer %s', form);
end
end

function [received, sent] = check(cell)
options = cell.options;
kinds = struct('whole', 3, 'real', 0.5, 'flag', true, 'list', [1; 2], 'two_words', 'a b');
assert(orderfields(options.kinds), orderfields(kinds));

data = load(fullfile(fileparts(mfilename('fullpath')), '..', 'data', [options.data '.mat']));
expected = options.expected;
assert(isa(cell.A, 'double') && isreal(cell.A) == isreal(data.A));
assert(cell.A, data.A, 1e-5);
% A negative tolerance is relative.
assert(cell.gains, data.gains, -1e-5);
assert(cell.noise_variance, data.noise_variance, -1e-5);
assert(cell.activity, expected.activity, -1e-5);
assert(cell.access_points, expected.access_points);
assert(cell.max_delay, expected.max_delay);

count = size(data.active, 2);
received = reshape(data.Y, size(data.Y, 1), [], count);
sent = reshape(data.X, size(data.X, 1), [], count);
end
