function path = folder()
%FOLDER Return the folder that the script is in.
%   A script runs from a copy, in an empty working folder. So it finds a file that lies
%   beside it with fullfile(roscope.folder(), 'model.mat').
path = getenv('ROSCOPE_SCRIPT_FOLDER');
end
