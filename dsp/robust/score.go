package robust

import "math"

// The rates that are tried lie evenly on a logarithmic axis, up to 252 /min.
const (
	slowestPerMin = 28.0
	rateRatio     = 1.025
	rates         = 90
)

// The score of a rate, in dB, is the ratio of its line to the background plus
// the bonuses below.
const (
	// Relatives of a line count with these weights: its second and third harmonic,
	// and its sum with the compression rate. A harmonic counts at most
	// harmonicCap times as strong as the line, or half the true rate would win.
	secondWeight, thirdWeight, sumWeight = 0.5, 0.2, 0.4
	harmonicCap                          = 3
	// A line counts for less if its second harmonic has lately had more than this share
	// of its power, as when strong and weak beats alternate.
	mostSecondShare = 0.85
	// But a pulse's second (dicrotic) wave comes within about 0.4 s of its first. So from
	// secondWavePerMin on, a rate is taken for a harmonic if half of it has a line that
	// is halfLineRatio times its background and has leastHalfShare of the power.
	secondWavePerMin, halfLineRatio, leastHalfShare = 140, 8, 0.08
	// Beats rise fast and fall slowly however irregular they are, and noise does
	// not. Skewness beyond that of noise adds up to skewDB.
	noiseSkew, skewDB = 0.3, 8
	// Breaths and slow waves pass for slow pulses, so below slowPerMin a rate needs
	// more, and the slowest slowDB more.
	slowPerMin, slowDB = 55, 5
	// A beat is short, so a pulse as slow as fast breathing is never a sinusoid. Its
	// line counts for less if the second harmonic has under this share of its power.
	breathLikePerMin, leastSecondShare = 38, 0.1
)

// The evidence of a window is the logarithm of a likelihood ratio.
const (
	// Windows overlap, so each counts for little. Scores far above the margin level
	// off at mostAboveDB, and those far below are cut at mostBelowDB.
	evidencePerDB, mostAboveDB, mostBelowDB = 0.25, 20, 4
	// A low score counts fully against a rate only if this share of it is visible.
	fullyVisible = 0.8
)

func rateAt(bin float64) float64 { return slowestPerMin * math.Pow(rateRatio, bin) }

var ratesPerMin = func() (all [rates]float64) {
	for i := range all {
		all[i] = rateAt(float64(i))
	}
	return all
}()

// Score is what one window says of one rate.
type Score struct {
	RatePerMin float64
	// DB is the sum of LineDB, by which the rate stands above its background,
	// RelativesDB for its harmonics and its sum with the compression rate, and
	// ShapeDB for a waveform that is lopsided as beats are.
	DB, LineDB, RelativesDB, ShapeDB float64
	// NeededDB is the margin, raised for a slow rate.
	NeededDB float64
	// Visible is the share of a pulse at this rate that survives the cancelling.
	Visible float64
	// Uneven is the share of the background that is put down to uneven compressions.
	Uneven float64
	// Evidence is what the tracker is given: above 0 it speaks for a pulse at this
	// rate, and below 0 against.
	Evidence float64
}

const decibelsPerNeper = 10 / math.Ln10

// score returns all that the window says of the rate with an index.
func (s *spectrum) score(i int, marginDB float64) Score {
	score, own := s.scoreLine(i, marginDB)
	s.addRelatives(&score, own)
	score.Evidence = score.weigh()
	return score
}

// scoreLine returns a score that lacks its relatives, and the rate's own line.
func (s *spectrum) scoreLine(i int, marginDB float64) (Score, line) {
	ratePerMin := ratesPerMin[i]
	own := s.line(ratePerMin, ratePerMin, s.rivals(ratePerMin))
	if ratePerMin < breathLikePerMin {
		second := s.line(2*ratePerMin, ratePerMin, 0)
		if least := leastSecondShare * own.density; second.density < least {
			own.ratio *= (second.density / least) * (second.density / least)
		}
	}
	if ratePerMin >= secondWavePerMin && s.isSecondWave(ratePerMin, own) {
		own.ratio = min(own.ratio, 1)
	}
	if share := s.recent.secondShare(ratePerMin); share > mostSecondShare && 2*ratePerMin < secondWavePerMin {
		own.ratio *= (mostSecondShare / share) * (mostSecondShare / share)
	}
	score := Score{
		RatePerMin: ratePerMin, Visible: own.visible, Uneven: own.uneven,
		LineDB:   decibelsPerNeper * math.Log(own.ratio+1e-9),
		ShapeDB:  skewDB*max(0, min(math.Abs(s.skew)-noiseSkew, 1)) + s.humpDB[i]*min(1, own.visible),
		NeededDB: marginDB + slowDB*max(0, slowPerMin-ratePerMin)/(slowPerMin-slowestPerMin),
	}
	score.DB = score.LineDB + score.ShapeDB
	return score, own
}

// isSecondWave reports whether a line is the second harmonic of a pulse at half its rate.
func (s *spectrum) isSecondWave(ratePerMin float64, own line) bool {
	if own.ratio <= 1 {
		return false
	}
	half := s.line(ratePerMin/2, ratePerMin/2, 0)
	return half.ratio > halfLineRatio && half.density > leastHalfShare*own.density
}

func (s *spectrum) addRelatives(score *Score, own line) {
	bonus := func(perMin, limit float64) float64 {
		return math.Log(1 + min(s.line(perMin, score.RatePerMin, 0).ratio, limit*own.ratio))
	}
	relatives := secondWeight*bonus(2*score.RatePerMin, harmonicCap) + thirdWeight*bonus(3*score.RatePerMin, harmonicCap)
	if s.CompressionPerMin > 0 {
		relatives += sumWeight * bonus(score.RatePerMin+s.CompressionPerMin, 1)
	}
	score.RelativesDB = decibelsPerNeper * relatives
	score.DB += score.RelativesDB
}

// hopeless reports whether no relatives could change the evidence of a line,
// which saves measuring them. It rests on ln(1 + x) ≤ x.
func (s *Score) hopeless(own line) bool {
	const mostRelativesDB = decibelsPerNeper * ((secondWeight+thirdWeight)*harmonicCap + sumWeight)
	return s.DB+mostRelativesDB*own.ratio <= s.NeededDB-mostBelowDB
}

// weigh returns the evidence that a score amounts to.
func (s *Score) weigh() float64 {
	excess := s.DB - s.NeededDB
	if excess > 0 {
		return evidencePerDB * excess / (1 + excess/mostAboveDB)
	}
	return evidencePerDB * max(excess, -mostBelowDB) * min(1, (s.Visible-leastVisible)/fullyVisible)
}
