% The L1 formula for subdiffusion on the unit square, with the coefficient a(x, y).
% After Lin, Ng and Zhi, "A parallel-in-time two-sided preconditioning for all-at-once
% system from a non-local evolutionary equation with weakly singular kernel".
% They split P into a left and a right factor. P is their product, with the same spectrum.

nt = 16;  % 2:64:log
nx = 7;  % 2:24
timeOrder = 0.5;  % 0.05:0.95
baseCoefficient = 40;  % 0.01:100:log
finalTime = 1;  % 0.1:10:log

% Time: a lower triangular Toeplitz matrix.
q = timeOrder;
tau = finalTime / nt;
weights = diff((0:nt)'.^(1 - q)) / (gamma(2 - q) * tau^q);
T = sparse(tril(toeplitz(diff([0; weights]))));

% Space: differences along each axis, with a at the midpoints of the edges.
a = @(x, y) reshape(baseCoefficient + x'.^3.5 + y.^3.5, [], 1);
x = (1:nx)' / (nx + 1);
mid = ((0:nx)' + 0.5) / (nx + 1);
D = (nx + 1) * spdiags(ones(nx + 1, 1) * [-1 1], -1:0, nx + 1, nx);
G = [kron(D, speye(nx)); kron(speye(nx), D)];
edges = [a(mid, x); a(x, mid)];
La = G' * spdiags(edges, 0, numel(edges), numel(edges)) * G;

% P has the geometric mean of the least and the greatest coefficient.
average = sqrt(baseCoefficient * (baseCoefficient + 2));
A = kron(T, speye(nx^2)) + kron(speye(nt), La);
P = kron(T, speye(nx^2)) + kron(speye(nt), average * (G' * G));

% The solution is t^2 sin(pi x) sin(pi y).
t = tau * (1:nt)';
sine = sin(pi * x);
drift = 3.5 * pi * x.^2.5 .* cos(pi * x);
shape = kron(sine, sine);
b = kron(2 * t.^(2 - q) / gamma(3 - q), shape) ...
    + kron(t.^2, 2 * pi^2 * a(x, x) .* shape - kron(drift, sine) - kron(sine, drift));
