% Crank-Nicolson for a European call under Heston's model, all steps at once.
% After Zhao, Gu and Oosterlee, "A parallel preconditioner for the all-at-once linear
% system from evolutionary PDEs with Crank-Nicolson discretization".

nt = 12;  % 2:64
nx = 12;  % 6:48
nv = 6;  % 4:24
alpha = 0.001;  % 1e-10:0.99:log
finalTime = 1;  % 0.25:10:log
rate = 0.025;  % 0:0.3
correlation = -0.9;  % -0.95:0.95
volOfVol = 0.3;  % 0.1:1
reversion = 1.5;  % 0.1:5
meanVariance = 0.04;  % 0.01:0.5

tau = finalTime / nt;
dg = @(d) spdiags(double(d), 0, numel(d), numel(d));

% The price s of the asset. The option is worthless at s = 0, and has slope 1 at s = 800.
h = 800 / nx;
s = h * (1:nx)';
e = ones(nx, 1);
Ds = dg((1:nx)' < nx) * spdiags([-e e], [-1 1], nx, nx) / (2 * h);
Dss = spdiags([e -2*e e], -1:1, nx, nx) / h^2;
Dss(nx, nx - 1) = 2 / h^2;

% The variance v. These matrices have one more column, for v = 4, where u = s.
k = 4 / nv;
v = k * (0:nv-1)';
stencil = @(rows, weights, lags) dg(rows) * sparse(kron(ones(1, numel(lags)), 1:nv), ...
    max(1, reshape((1:nv)' + lags, 1, [])), kron(weights, ones(1, nv)), nv, nv + 1);
Iv = stencil(ones(nv, 1), 1, 0);
Dv = stencil(v > 0, [-1 1] / (2 * k), [-1 1]);
Dvv = stencil(v > 0, [1 -2 1] / k^2, -1:1);
high = v > 1 - 1e-12 & v > 1.5 * k;   % where the drift is differenced upwind, as it is at v = 0
Dup = dg(~high) * Dv + stencil(high, [1 -4 3] / (2 * k), -2:0) + sparse([1 1 1], 1:3, [-3 4 -1] / (2 * k), nv, nv + 1);

% u' = L u + g
L = kron(dg(s.^2 / 2) * Dss, dg(v) * Iv) + correlation * volOfVol * kron(dg(s) * Ds, dg(v) * Dv) ...
    + kron(speye(nx), dg(volOfVol^2 * v / 2) * Dvv + dg(reversion * (meanVariance - v)) * Dup) ...
    + rate * kron(dg(s) * Ds - speye(nx), Iv);
g = L * kron(s, [zeros(nv, 1); 1]) + kron([zeros(nx - 1, 1); 1], v * 800^2 / h + rate * 800);
L = L * kron(speye(nx), Iv');

% Z(a) shifts down by one level, with a in its corner.
Z = @(a) sparse([2:nt, 1], 1:nt, [ones(1, nt - 1), a], nt, nt);
allAtOnce = @(a) kron(speye(nt) - Z(a), speye(nx * nv)) - tau / 2 * kron(speye(nt) + Z(a), L);
A = allAtOnce(0);
P = allAtOnce(alpha);
P_circulant = allAtOnce(1);

payoff = kron(max(s - 100, 0), ones(nv, 1));
b = kron(ones(nt, 1), tau * g) + kron([1; zeros(nt - 1, 1)], payoff + tau / 2 * L * payoff);
