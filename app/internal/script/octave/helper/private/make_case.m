function c = make_case(message)
%MAKE_CASE Return the struct that a method gets as its case, but for the events.
%   It has a field for each role whose samples were sent, which are the declared ones.
mlock(); % a script's "clear all" would take the local functions from the handles
held();
channels = list_of(message.input, 'channels');
for i = 1:numel(channels)
  if isfield(channels{i}, 'samples')
    channels{i} = decode_signal(channels{i}, message);
  end
end
roles = message.input.roles;
c.names = cellfun(@(channel) channel.name, channels, 'UniformOutput', false);
c.roles = fieldnames(roles)';
for role = c.roles
  ids = roles.(role{1});
  first = channels{ids(1)};
  if isfield(first, 'samples')
    c.(role{1}) = first;
  end
end
c.device_marks = decode_table(message.input.marks, message);
c.channel = @(name, varargin) find_channel(channels, roles, name, varargin{:});
c.run = @(name, varargin) run_builtin(name, varargin);
end

function s = find_channel(channels, roles, name, number)
% Returns a channel of a role, the first unless a number is given, or else the channel of a name.
if nargin < 5
  number = 1;
end
names = cellfun(@(channel) channel.name, channels, 'UniformOutput', false);
ids = field_or(roles, name, find(strcmp(names, name)));
if isempty(ids)
  error('roscope:usage', 'the case has no channel "%s"; its roles are %s, and its channels are %s', ...
        name, strjoin(fieldnames(roles)', ', '), strjoin(names, ', '));
elseif number > numel(ids)
  error('roscope:usage', 'channel %d of "%s" is asked for, and the case has %d', number, name, numel(ids));
end
s = channels{ids(number)};
if isfield(s, 'samples')
  return
end
reply = struct('signal', s);
if ~is_held(s.id)
  reply = ask_roscope(struct('type', 'channel', 'id', s.id));
  forget_items(reply);
end
s = decode_signal(reply.signal, reply);
end
