% Given only system.mat and eigenvalues.csv, solves each system and finds its eigenvalues. Prints JSON lines.
for folder = argv()'
  s = load(fullfile(folder{1}, "system.mat"));
  M = full(s.A);
  if isfield(s, "Pinv")
    M = s.Pinv * M;
  end
  theirs = eig(M);
  listed = dlmread(fullfile(folder{1}, "eigenvalues.csv"), ",", 1, 0);
  gaps = abs(theirs - (listed(:, 1) + 1i * listed(:, 2)).');
  printf('{"agree": %s, "solution": %g, "eigenvalues": %g}\n', mat2str(sum(listed(:, 3)) == rows(M)), ...
         norm(s.A \ s.b - s.x) / norm(s.x), max([min(gaps, [], 1), min(gaps, [], 2)']) / max(abs(theirs)));
end
