function message = describe_error(problem, script)
%DESCRIBE_ERROR Return the message for an error, with the line in the user's own files.
if strcmp(problem.identifier, 'roscope:cancelled')
  message = struct('type', 'cancelled');
  return
end
message = struct('type', 'error', 'text', strtrim(problem.message));
copies = strcat(script.copies, filesep, script.names, '.m');
calls = {};
for frame = reshape(problem.stack, 1, [])
  i = find(strcmp(frame.file, copies), 1);
  if isempty(i) || frame.line < 1
    continue
  elseif isempty(calls)
    message.path = script.paths{i};
    message.line = frame.line;
  end
  calls{end + 1} = sprintf('  in %s, %s, line %d', regexprep(frame.name, '^.*>', ''), script.paths{i}, frame.line);
end
place = regexp(message.text, '^parse error.*?near line (\d+) of file ([^\n]+)\s*(.*)', 'tokens', 'once');
if ~isempty(place) && any(strcmp(place{2}, copies))
  message.path = script.paths{strcmp(place{2}, copies)};
  message.line = str2double(place{1});
  message.text = strtok(place{3}, newline);
  calls = [{place{3}}, calls];
else
  calls = [{['error: ' message.text]}, calls];
end
message.traceback = strjoin(calls, newline);
message.text = [message.text, hint(message.text)];
for i = 1:numel(copies)
  [~, name] = fileparts(script.paths{i});
  for field = {'text', 'traceback'}
    message.(field{1}) = strrep(strrep(message.(field{1}), copies{i}, script.paths{i}), script.names{i}, name);
  end
end
end

function text = hint(problem)
%HINT Return advice to follow an error that a script meets only under roscope, or nothing.
text = '';
if ~isempty(regexp(problem, 'unable to (find|open) file', 'once'))
  text = '. The working folder is a temporary one; a file beside the script is fullfile(roscope.folder(), NAME)';
elseif ~isempty(regexp(problem, 'no graphics toolkits', 'once'))
  text = '. To see a signal, return it as r.signals.NAME';
end
end
