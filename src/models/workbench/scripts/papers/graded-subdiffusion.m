% Subdiffusion on (-4, 10)^2, with graded steps first and uniform steps after them.
% After Zhao, Gu and Ostermann, "A preconditioning technique for an all-at-once system
% from Volterra subdiffusion equations with graded time steps". They use BiCGSTAB.
% The two parts are solved in turn, and "uniform" chooses the one to look at.

nt = 16;  % 4:64:log
nx = 8;  % 4:32:log
uniform = 1;  % 0:1:1
alpha = 1e-4;  % 1e-12:1:log
bandwidth = 3;  % 1:13
grading = 2;  % 1:5.5
timeOrder = 0.5;  % 0.05:0.95
finalTime = 1;  % 0.25:4:log

% Time: m1 graded steps, m2 uniform ones, and the L1 matrix T of the whole mesh.
q = timeOrder;
m1 = min(nt - 1, max(1, ceil(grading * nt / (2^grading - 1 + grading) - 1e-9)));
m2 = nt - m1;
junction = finalTime / 2^grading;
t = [junction * ((0:m1) / m1).^grading, junction + (finalTime - junction) * (1:m2) / m2];
W = -diff(max(t(2:end)' - t, 0).^(1 - q), 1, 2) ./ (gamma(2 - q) * diff(t));
T = W - [W(:, 2:nt), zeros(nt, 1)];

% Space: five points.
n = nx - 1;
e = ones(n, 1);
K = (nx / 14)^2 * spdiags([-e 2*e -e], -1:1, n, n);
K = kron(K, speye(n)) + kron(speye(n), K);
allAtOnce = @(B) kron(sparse(B), speye(n^2)) + kron(speye(size(B, 1)), K);

% The solution is two Gaussians that grow in time. F has a column for each level.
x = -4 + 14 * (1:n)' / nx;
r2 = @(centre) reshape((x - centre).^2 + (x' - centre).^2, [], 1);
bell = @(centre) exp(-r2(centre) / 2) / sqrt(2 * pi);
ramp = @(p) t(2:end).^p / gamma(1 + p);
F = (bell(0) + bell(3)) * (W(:, 1)' + ramp(2.2 - 2*q)) ...
    - ((r2(0) - 2) .* bell(0) + (r2(3) - 2) .* bell(3)) * (1 + ramp(2.2 - q));

% The graded part keeps a few block diagonals.
levels = m1;
T11 = T(1:m1, 1:m1);
A = allAtOnce(T11);
P = allAtOnce(triu(T11, 1 - bandwidth));
b = reshape(F(:, 1:m1), [], 1);

% The uniform part is block Toeplitz, and gets an alpha-circulant.
if uniform
    past = reshape(A \ b, n^2, m1);
    b = reshape(F(:, m1+1:nt) - past * T(m1+1:nt, 1:m1)', [], 1);
    levels = m2;
    T22 = T(m1+1:nt, m1+1:nt);
    A = allAtOnce(T22);
    P = allAtOnce(toeplitz(T22(:, 1), [T22(1, 1), alpha * T22(m2, 1:m2-1)]));
end
