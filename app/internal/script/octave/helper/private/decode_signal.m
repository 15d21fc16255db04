function s = decode_signal(described, message)
%DECODE_SIGNAL Return a message's signal, with its samples and their times as columns.
%   Samples that come with it are held under its id; otherwise the held ones are taken.
if isfield(described, 'samples')
  held(described.id, message.arrays{described.samples.block + 1});
end
s = described;
s.samples = held(described.id);
s.time_s = s.start_s + (0:numel(s.samples) - 1)' / s.rate_hz;
end
