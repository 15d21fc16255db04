function script = copy_script(before, message)
%COPY_SCRIPT Put a copy of the script on the path, in place of the one before.
%   The script's own folder never comes on the path: there a PKG_ADD would run, and any file
%   could take the place of one of Octave's functions. Of the .m files beside the script, only
%   those are copied that it names, or that those name, and that Octave has no function for.
%
%   script.names has the copies' function names, the script's first, and script.paths the originals.
if ~isempty(before.copies)
  rmpath(before.copies);
  clear('-f', before.names{:});
end
folder = fileparts(message.path);
setenv('ROSCOPE_SCRIPT_FOLDER', folder);
script = struct('count', before.count + 1, 'paths', {{message.path}}, 'method', []);
% The script's own name may be no identifier, or that of a function.
script.names = {sprintf('roscope_script_%d', script.count)};
script.copies = fullfile(before.home, sprintf('copies%d', script.count));
script.home = before.home;
mkdir(script.copies);
sources = {field_or(message, 'source', '')};
seen = {};
i = 0;
while i < numel(sources)
  i = i + 1;
  write_text(fullfile(script.copies, [script.names{i} '.m']), sources{i});
  for name = setdiff(identifiers(sources{i}), seen)
    seen{end + 1} = name{1};
    path = [folder filesep name{1} '.m'];
    if strcmp(path, message.path) || ~isfile(path)
      continue
    elseif is_function(name{1})
      fprintf('%s is not used, because Octave has a function of that name\n', path);
      continue
    end
    reply = ask_roscope(struct('type', 'read', 'path', path));
    sources{end + 1} = field_or(reply, 'source', '');
    script.names{end + 1} = name{1};
    script.paths{end + 1} = path;
  end
end
addpath(script.copies, '-end');
end

function names = identifiers(source)
% Returns the words that may name a function: not those in a line of comment, nor fields.
source(source > 127) = ' ';
code = regexprep(source, '^[ \t]*[%#][^\n]*', '', 'lineanchors');
names = reshape(unique(regexp(code, '(?<![\w.])[A-Za-z]\w*', 'match')), 1, []);
end

function yes = is_function(name)
yes = any(exist(name, 'file') == [2, 3]) || exist(name, 'builtin') || strcmp(name, 'roscope');
end

function write_text(path, text)
[file, reason] = fopen(path, 'w');
if file < 0
  error('roscope:copy', 'cannot write %s: %s', path, reason);
end
fwrite(file, text);
fclose(file);
end
