% Backward Euler for the heat equation, all steps at once.
% After Liu and Wang, "A ROM-accelerated parallel-in-time preconditioner for solving
% all-at-once systems from evolutionary PDEs". Their reduced basis approximates the
% solves with this P. It is no linear map, so here the solves are exact.

nt = 16;  % 2:128:log
nx = 16;  % 4:64:log
alpha = 0.01;  % 1e-10:1:log
diffusion = 0.01;  % 1e-5:1:log
finalTime = 10;  % 0.1:20:log
dimension = 2;  % 1:2

m = nx - 1;
e = ones(m, 1);
x = (1:m)' / nx;
K = diffusion * nx^2 * spdiags([-e 2*e -e], -1:1, m, m);
if dimension == 1
    K = K / pi^2;   % on (0, pi)
    u0 = 2 * pi * min(x, 1 - x);
else
    K = kron(K, speye(m)) + kron(speye(m), K);
    u0 = kron(x .* (1 - x), x .* (1 - x));
end

% Z(a) shifts down by one level, with a in its corner.
tau = finalTime / nt;
Z = @(a) sparse([2:nt, 1], 1:nt, [ones(1, nt - 1), a], nt, nt);
allAtOnce = @(a) kron((speye(nt) - Z(a)) / tau, speye(m^dimension)) + kron(speye(nt), K);
A = allAtOnce(0);
P = allAtOnce(alpha);
b = kron([1; zeros(nt - 1, 1)], u0 / tau);
