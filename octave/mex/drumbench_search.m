function varargout = drumbench_search(varargin)
% DRUMBENCH_SEARCH  Finds the boxes or spheres that overlap, step after step, with drumbench's compiled kernels.
%
%   SEARCH = DRUMBENCH_SEARCH('new', KERNEL, DIMENSION) starts a search with a kernel such as 'fast',
%   'quadtree' or 'sweep', in 1, 2 or 3 dimensions. Options follow as names and values:
%     'threads'  the most threads that a step may use; by default 1
%     'skin'     for 'verlet': the skin, as a fraction of the median box size
%     'margin'   boxes with a gap of up to this length are a pair too; by default 0
%
%   [PAIRS, BEGAN, ENDED] = DRUMBENCH_SEARCH('step', SEARCH, BOXES) takes one row per box, its minima and
%   then its maxima, such as [xmin ymin xmax ymax]. PAIRS has one row [a b] with a < b for each two rows of
%   BOXES that overlap or touch, counted from 1. BEGAN and ENDED are the pairs that changed since the last step.
%
%   [PAIRS, BEGAN, ENDED, PREVIOUS, ENDED_ROWS] = DRUMBENCH_SEARCH('step', ...) lets data follow the pairs.
%   PAIRS(k, :) was row PREVIOUS(k) of the last step's PAIRS, or has just begun if that is 0. ENDED(k, :)
%   was row ENDED_ROWS(k).
%
%   DRUMBENCH_SEARCH('step', SEARCH, BOXES, PRESENT) ignores the rows at which the logical vector PRESENT is
%   false. A row that passes to another body must be absent for one step, or that body inherits its pairs.
%
%   [PAIRS, ~, ~, ~, ~, SHIFTS] = DRUMBENCH_SEARCH('step', ..., 'cell', EDGES, 'periodic', AXES) takes this step in
%   a periodic cell. EDGES has one edge vector per row, and the logical vector AXES says which are periodic; by
%   default all. Adding SHIFTS(k, :) to box PAIRS(k, 2) gives its nearest image that touches box PAIRS(k, 1).
%
%   [PAIRS, ...] = DRUMBENCH_SEARCH('step_spheres', SEARCH, CENTRES, RADII, ...) takes one row of CENTRES per sphere,
%   and a vector of RADII or one radius for all. PAIRS are the spheres that touch: the distance of their centres is
%   at most the sum of their radii plus the margin. PRESENT, the cell and the outputs are as for 'step'.
%
%   DRUMBENCH_SEARCH('delete', SEARCH) frees the search. CLEAR does not.
%
%   NAMES = DRUMBENCH_SEARCH('kernels') lists the kernels in a cell array.
%
%   Errors:
%     drumbench:invalidBox  a NaN, an infinity, a minimum above its maximum or a negative radius; nothing has changed
%     drumbench:usage       a wrong argument; nothing has changed
%     drumbench:failed      anything else, such as a lack of memory; delete the search
%
%   Example:
%     search = drumbench_search('new', 'fast', 2);
%     springs = zeros(0, 1);
%     % In every time step:
%     [pairs, ~, ~, previous] = drumbench_search('step', search, [0 0 1 1; 1 0 2 1; 5 5 6 6]);
%     springs = [0; springs];
%     springs = springs(previous + 1);   % one per pair: zero when it began, then kept
%     % At the end:
%     drumbench_search('delete', search);
%
%   It has been run under GNU Octave only, never under MATLAB.
%
%   See also DRUMBENCH_BUILD_MEX.

  % The MEX file takes precedence, so this runs only where there is none.
  error('drumbench:notBuilt', 'drumbench_search has not been compiled for this program: run drumbench_build_mex');
end
