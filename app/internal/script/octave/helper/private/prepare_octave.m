function prepare_octave()
%PREPARE_OCTAVE Keep Octave from saving its workspace when it is ended, from paging, and from waiting for keys.
%   The helper is in the language that Octave shares with MATLAB, but for this file and the standard streams.
crash_dumps_octave_core(false);
sighup_dumps_octave_core(false);
sigquit_dumps_octave_core(false);
sigterm_dumps_octave_core(false);
more('off');
% A script runs from a copy under another name, and a warning's calls would name that.
warning('off', 'Octave:function-name-clash');
warning('off', 'backtrace');
shadowing = warning('off', 'Octave:shadowed-function');
addpath(fullfile(pwd(), 'no_keyboard'));
warning(shadowing);
if ~exist('jsondecode', 'builtin')
  error('roscope needs Octave 7 or later, and this is %s', version());
end
end
