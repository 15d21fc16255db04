function varargout = keyboard(varargin)
%KEYBOARD Stands in for Octave's function, which would wait for ever.
error('roscope:usage', 'a script has no keyboard for keyboard; declare a slider, or print with disp');
end
