function m = periodic()
% A pulse is what repeats in the PPG, once the compressions are cancelled.
m = roscope.method(@detect, 'roles', {'ppg'}, 'threshold', roscope.slider(0.25, 0, 1));
end

function r = detect(c, p)
pulse = c.run('pulse');
ppg = pulse.signal('clean');  % c.ppg is the PPG as recorded
n = round(5 * ppg.rate_hz);
last = n:round(ppg.rate_hz):numel(ppg.samples);  % a window of 5 s ends at each of these samples
slopes = diff(ppg.samples(last + (1 - n:0)'));
correlation = real(ifft(abs(fft(slopes, 2 * n)) .^ 2));
lags = round(ppg.rate_hz * 60 / 250):round(ppg.rate_hz * 60 / 40);  % 250 to 40 /min
[likeness, best] = max(correlation(lags + 1, :) ./ correlation(1, :));
r.time_s = ppg.time_s(last);
r.state = likeness > p.threshold;
r.pulse_rate_per_min = r.state .* 60 * ppg.rate_hz ./ lags(best);
r.signals.likeness = likeness;
end
