function check_mex()
% Drives the MEX function as a user would, rightly and wrongly.
  rand('state', 1);
  for dimension = 1:3
    check_pairs(dimension);
  end
  check_every_kernel();
  check_absent_boxes();
  check_spheres();
  check_periodic_cell();
  check_bad_boxes_change_nothing();
  check_bad_calls();
end

function check_periodic_cell()
  search = drumbench_search('new', 'fast', 2, 'margin', 0.5);
  boxes = [0 0 1 1; 3 8.5 4 9.5];
  edges = [10 0; 3 10];
  [pairs, ~, ~, ~, ~, shifts] = drumbench_search('step', search, boxes, 'cell', edges);
  assert(isequal(pairs, [1 2]) && isequal(shifts, [-3 -10]), 'wrong pair across a tilted edge');
  [~, ~, ended] = drumbench_search('step', search, boxes, 'cell', edges, 'periodic', [true false]);
  assert(isequal(ended, [1 2]), 'an open edge kept its pair');
  drumbench_search('delete', search);
end

function check_pairs(dimension)
  search = drumbench_search('new', 'quadtree', dimension);
  centres = rand(80, dimension);
  before = zeros(0, 2);
  for count = [80, 80, 80, 50, 0, 1, 80]
    centres = centres + 0.05 * rand(size(centres));
    boxes = [centres(1:count, :) - 0.05, centres(1:count, :) + 0.05];
    [pairs, began, ended, previous, ended_rows] = drumbench_search('step', search, boxes);
    assert_exact(pairs, boxes);
    assert(isequal(began(:), reshape(setdiff(pairs, before, 'rows'), [], 1)), 'wrong pairs began');
    assert(isequal(ended(:), reshape(setdiff(before, pairs, 'rows'), [], 1)), 'wrong pairs ended');
    assert(isequal(before(previous(previous > 0), :), pairs(previous > 0, :)), 'wrong previous rows');
    assert(isequal(pairs(previous == 0, :), began), 'a new pair has a previous row');
    assert(isequal(before(ended_rows, :), ended), 'wrong rows ended');
    before = pairs;
  end
  drumbench_search('delete', search);
end

function check_every_kernel()
  names = drumbench_search('kernels');
  assert(all(ismember({'fast', 'sweep', 'verlet'}, names)), 'a kernel is not listed');
  corners = rand(60, 2);
  for name = names'
    search = drumbench_search('new', name{1}, 2, 'threads', 2, 'skin', 0.3);
    assert_exact(drumbench_search('step', search, [corners, corners + 0.1]), [corners, corners + 0.1]);
    drumbench_search('delete', search);
  end
end

function check_absent_boxes()
  search = drumbench_search('new', 'fast', 1);
  drumbench_search('step', search, [0, 1; 0, 1; 1, 2]);
  [pairs, ~, ended] = drumbench_search('step', search, [0, 1; NaN, NaN; 1, 2], [true, false, true]);
  assert(isequal(pairs, [1, 3]) && isequal(ended, [1, 2; 2, 3]), 'an absent box kept its pairs');
  drumbench_search('delete', search);
end

function check_spheres()
  for dimension = 1:3
    search = drumbench_search('new', 'fast', dimension, 'margin', 0.01);
    centres = rand(80, dimension);
    radii = 0.1 * rand(80, 1);
    for step = 1:5
      centres = centres + 0.01 * randn(size(centres));
      present = rand(80, 1) > 0.1;
      apart = permute(centres, [1, 3, 2]) - permute(centres, [3, 1, 2]);
      distances = sqrt(sum((apart - round(apart)) .^ 2, 3));
      [a, b] = find(triu(distances <= radii + radii' + 0.01 & present & present', 1));
      pairs = drumbench_search('step_spheres', search, centres, radii, present, 'cell', eye(dimension));
      assert(~isempty(pairs) && isequal(sortrows(pairs), sortrows([a, b])), 'wrong spheres touch');
    end
    drumbench_search('delete', search);
  end

  search = drumbench_search('new', 'fast', 2);
  centres = [0, 0; 4, 0; -3, 3];
  assert(isequal(drumbench_search('step_spheres', search, centres, 2), [1, 2]), 'one radius for all');
  assert_error(@() drumbench_search('step_spheres', search, centres, [2, 2, -1]), 'drumbench:invalidBox', ' 3:');
  assert_error(@() drumbench_search('step_spheres', search, centres, [2, 2]), 'drumbench:usage', 'radii');
  assert_error(@() drumbench_search('step_spheres', search, centres', 2), 'drumbench:usage', '2 columns');
  assert_error(@() drumbench_search('step_spheres', search, centres), 'drumbench:usage', 'usage');
  [~, ~, ended, ~, ended_rows] = drumbench_search('step_spheres', search, zeros(0, 2), []);
  assert(isequal(ended, [1, 2]) && isequal(ended_rows, 1), 'the pair did not outlive the errors');
  drumbench_search('delete', search);
end

function check_bad_boxes_change_nothing()
  search = drumbench_search('new', 'quadtree', 2);
  boxes = [0, 0, 1, 1; 1, 1, 2, 2];
  drumbench_search('step', search, boxes);
  for bad = [NaN, Inf, -1]
    assert_error(@() drumbench_search('step', search, [boxes; 0, 0, bad, 1]), 'drumbench:invalidBox', 'box 3:');
  end
  clear('drumbench_search');
  [pairs, began] = drumbench_search('step', search, boxes);
  assert(isequal(pairs, [1, 2]) && isempty(began), 'the search forgot its pairs');
end

function check_bad_calls()
  refused = @(words, varargin) assert_error(@() drumbench_search(varargin{:}), 'drumbench:usage', words);
  search = drumbench_search('new', 'quadtree', 2);
  refused('command');
  refused('command', 'restart');
  refused('command', 7);
  refused('usage', 'new', 'quadtree');
  refused('usage', 'step', search);
  refused('no-such-kernel', 'new', 'no-such-kernel', 2);
  refused('1, 2 or 3', 'new', 'quadtree', 4);
  refused('1, 2 or 3', 'new', 'quadtree', 2^32 + 2);
  refused('usage', 'new', 'quadtree', 2, 'threads');
  refused('usage', 'kernels', 1);
  refused('no option', 'new', 'quadtree', 2, 'thread', 2);
  refused('whole number', 'new', 'quadtree', 2, 'threads', 0);
  refused('too large', 'new', 'quadtree', 2, 'threads', 2^40);
  refused('real number', 'new', 'verlet', 2, 'skin', 'thick');
  refused('skin', 'new', 'verlet', 2, 'skin', NaN);
  for present = {true, [1, 1], sparse([true, true]), {true, true}}
    refused('logical vector', 'step', search, ones(2, 4), present{1});
  end
  for number = {0, 1.5, NaN, Inf, [], [1, 2], 'a', {1}}
    refused('whole number', 'step', number{1}, ones(1, 4));
  end
  for boxes = {ones(2, 6), single(ones(2, 4)), sparse(ones(2, 4)), 1i * ones(2, 4), ones(1, 2, 2), 'abcd', {}}
    refused('4 columns', 'step', search, boxes{1});
  end
  drumbench_search('delete', search);
  refused('deleted', 'step', search, ones(1, 4));
  refused('deleted', 'delete', search);
end
