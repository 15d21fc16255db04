package signal

import "math"

// Channel is one evenly sampled signal. Sample i was taken at
// StartSec + i/RateHz, and a missing sample is NaN.
type Channel struct {
	Name     string
	Unit     string
	RateHz   float64
	StartSec float64
	Samples  []float64
}

// gridSlack, in samples, lets a time that is on the grid but for rounding
// count as on it.
const gridSlack = 1e-6

// Time returns the time of sample i in seconds.
func (c Channel) Time(i int) float64 { return c.StartSec + float64(i)/c.RateHz }

// EndSec returns the time one sampling interval after the last sample.
func (c Channel) EndSec() float64 { return c.Time(len(c.Samples)) }

// Index returns the first sample at or after sec, from 0 to len(c.Samples).
func (c Channel) Index(sec float64) int {
	i := math.Ceil((sec-c.StartSec)*c.RateHz - gridSlack)
	if !(i > 0) {
		return 0
	}
	return int(min(i, float64(len(c.Samples))))
}

// At returns the sample nearest to sec, or NaN outside the channel.
func (c Channel) At(sec float64) float64 {
	i := math.Floor((sec-c.StartSec)*c.RateHz + 0.5)
	if !(i >= 0 && i < float64(len(c.Samples))) {
		return math.NaN()
	}
	return c.Samples[int(i)]
}

// Slice returns the samples from fromSec up to but excluding toSec.
func (c Channel) Slice(fromSec, toSec float64) Channel {
	from := c.Index(fromSec)
	to := max(from, c.Index(toSec))
	c.StartSec, c.Samples = c.Time(from), c.Samples[from:to:to]
	return c
}

// Stats sums up the samples of a channel. Min, Max and Mean leave out the
// missing samples, and are NaN if there are no others.
type Stats struct {
	Min, Max, Mean float64
	Missing        int
}

// Stats returns the statistics of the whole channel.
func (c Channel) Stats() Stats {
	s := Stats{Min: math.Inf(1), Max: math.Inf(-1)}
	var sum float64
	for _, v := range c.Samples {
		if math.IsNaN(v) {
			s.Missing++
			continue
		}
		sum += v
		if v < s.Min {
			s.Min = v
		}
		if v > s.Max {
			s.Max = v
		}
	}
	if s.Missing == len(c.Samples) {
		s.Min, s.Max, s.Mean = math.NaN(), math.NaN(), math.NaN()
		return s
	}
	s.Mean = sum / float64(len(c.Samples)-s.Missing)
	return s
}
