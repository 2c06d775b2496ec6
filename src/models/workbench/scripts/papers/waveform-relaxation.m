% The inner system of the first sweep of waveform relaxation for y' + Q y = 0.
% After Jin, Sin and Song, "Preconditioned WR-LMF-based method for ODE systems".

nt = 16;  % 4:128:log
nx = 20;  % 3:100
omega = 0.987;  % 0.2:1.9
finalTime = 1;  % 0.25:16:log
dense = 0;  % 0:1:1

% Q is pentadiagonal or dense. The SOR splitting is Q = M + N.
if dense
    Q = toeplitz([2, -2.^-(1:nx-1)], [2, 3.^-(1:nx-1)]);
else
    Q = toeplitz([6 -2 1 zeros(1, nx - 3)]);
end
M = tril(Q, -1) + diag(diag(Q)) / omega;
N = Q - M;

% The generalised Adams method of order 5. Strang's circulant has its main formula in every row.
levels = nt + 1;
m = levels;
main = [-19 346 456 -74 11] / 720;
start = [251 646 -264 106 -19] / 720;
strang = @(w) sparse(kron(ones(1, 5), 1:m), 1 + mod(reshape((0:nt)' + (-2:2), 1, []), m), kron(w, ones(1, m)), m, m);
As = strang([0 -1 1 0 0]);
Bs = strang(main);

% The method itself starts from y(0), and has other formulas near both ends.
At = speye(m) - spdiags(ones(m, 1), -1, m, m);
pad = zeros(1, m - 5);
Bt = sparse([zeros(1, m); start, pad; full(Bs(3:m-2, :)); pad, fliplr(main); pad, fliplr(start)]);

h = finalTime / nt;
A = kron(At, speye(nx)) + h * kron(Bt, sparse(M));
P = kron(As, speye(nx)) + h * kron(Bs, sparse(M));

% The sweep starts from the initial value at every level.
y0 = (1:nx)';
b = kron([1; zeros(nt, 1)], y0) - h * kron(Bt * ones(m, 1), N * y0);
