function varargout = input(varargin)
%INPUT Stands in for Octave's function, which would wait for ever.
error('roscope:usage', 'a script has no keyboard for input; declare a slider, or print with disp');
end
