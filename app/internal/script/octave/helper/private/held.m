function [item, found] = held(id, item)
%HELD Keep the samples, spectra and tables that roscope has sent, by their ids.
%   [ITEM, FOUND] = held(ID) returns one, held(ID, ITEM) keeps one, and held() drops all.
%   An ITEM of {} drops that one.
persistent items
mlock(); % so that a script's "clear all" spares them
if nargin == 0
  items = struct();
  return
end
key = sprintf('id%d', id);
found = isfield(items, key);
if nargin == 1
  item = field_or(items, key, []);
elseif ~iscell(item)
  items.(key) = item;
elseif found
  items = rmfield(items, key);
end
end
