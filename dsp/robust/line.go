package robust

// A rhythm fills a narrow band of the spectrum, its line. The background is the
// bands beside that, plus what uneven compressions would put there.
const (
	// A line reaches this far each way, and further in proportion to its rate.
	linePerMin, lineShare = 3, 0.02
	// The bands beside it begin past its skirt, and end at this share of the pulse
	// rate, short of the next harmonic. They are at least besidePerMin wide.
	skirtPerMin, besideShare, besidePerMin = 7, 0.7, 4
	// The background of a fundamental also holds this share of the mean of the
	// whole band, so that a weak line beside a strong one does not count.
	broadShare                     = 0.2
	broadFromPerMin, broadToPerMin = 25, 300
	// Below breathHarmonicPerMin it may be the harmonic of a breath, so the background
	// holds this share of the power at half the rate.
	breathHarmonicPerMin, halfRateShare = 60, 0.5
	// Nothing counts that is this far below the PPG's power.
	floorShare = 1e-4
	// Rates below tiltPerMin, where slow waves lie, are weighted down.
	tiltPerMin = 30
	// leastVisible keeps a rate that is wholly cancelled from dividing by 0.
	leastVisible = 0.05

	// Whatever modulates the compressions puts lines on both
	// sides of each harmonic, and a pulse only on one. So mirrorShare of the power at
	// the mirrored rate is background, up to mirrorCap of the harmonic. Within
	// mirrorPerMin of the harmonic a line is partly its own mirror image.
	mirrorShare, mirrorCap, mirrorPerMin = 0.5, 0.1, 12
	// Besides, a harmonic is taken to leak leakShare of its power, over leakPerMin.
	leakShare, leakPerMin = 0.005, 20
	// Breaths during continuous compressions add to both, up to about breathPerMin away.
	breathLeakShare, breathMirrorShare, breathPerMin = 0.025, 0.4, 19
	// If they change both the size and the timing of the artefact, one of the two lines
	// may be missing. Where the impedance shows their rate, sidebandShare of the
	// harmonic is expected that far from it, give or take sidebandPerMin.
	sidebandShare, sidebandPerMin = 0.08, 5
)

// A spectrum holds the running sums of one window's power and visibility.
type spectrum struct {
	*Window
	sums [Bins + 1]band
	mean float64
	// humpDB is what lastingly lopsided beats add to each rate.
	humpDB [rates]float64
}

// A band is the summed power and visibility of some bins.
type band struct{ power, visible float64 }

// density is the power that the band would have if all of it were visible.
func (b band) density() float64 { return b.power / b.visible }

func tilt(perMin float64) float64 { return perMin * perMin / (perMin*perMin + tiltPerMin*tiltPerMin) }

func (s *spectrum) load(w *Window) {
	s.Window = w
	for i, power := range w.Power {
		s.sums[i+1] = band{s.sums[i].power + power*tilt(float64(i)*StepPerMin), s.sums[i].visible + max(w.Visible[i], leastVisible)}
	}
	s.mean = s.upTo(broadToPerMin).less(s.upTo(broadFromPerMin)).density()
	s.loadHumps()
}

// upTo returns the band from 0 to a rate, which may end within a bin.
func (s *spectrum) upTo(perMin float64) band {
	position := perMin*(1/StepPerMin) + 0.5
	if position <= 0 {
		return band{}
	}
	if position >= Bins {
		return s.sums[Bins]
	}
	i := int(position)
	low, high, part := s.sums[i], s.sums[i+1], position-float64(i)
	return band{low.power + part*(high.power-low.power), low.visible + part*(high.visible-low.visible)}
}

func (b band) less(other band) band { return band{b.power - other.power, b.visible - other.visible} }

// A line has a density, which is ratio times that of its background. Visible and
// uneven are as in Score.
type line struct{ density, ratio, visible, uneven float64 }

// line measures the line at perMin that belongs to a pulse of ratePerMin. The
// power of its rivals is added to the background.
func (s *spectrum) line(perMin, ratePerMin, rivals float64) line {
	if perMin > (Bins-2)*StepPerMin {
		return line{}
	}
	reach := linePerMin + lineShare*perMin
	own, uneven := s.around(perMin, reach), s.uneven(perMin, reach)
	beside := s.around(perMin, max(besideShare*ratePerMin, reach+skirtPerMin+besidePerMin)).less(s.around(perMin, reach+skirtPerMin))
	inverse := 1 / (beside.density() + rivals + floorShare*s.total + uneven + 1e-300)
	return line{own.density(), own.density() * inverse, own.visible * StepPerMin / (2 * reach), uneven * inverse}
}

// rivals returns the power elsewhere in the spectrum that casts doubt on a fundamental.
func (s *spectrum) rivals(ratePerMin float64) float64 {
	power := broadShare * s.mean
	if ratePerMin < breathHarmonicPerMin {
		power += halfRateShare * s.around(ratePerMin/2, linePerMin).density()
	}
	return power
}

func (s *spectrum) around(perMin, reach float64) band {
	return s.upTo(perMin + reach).less(s.upTo(perMin - reach))
}

// uneven returns the power that the nearest harmonic of the compressions may have left in a line.
func (s *spectrum) uneven(perMin, reach float64) float64 {
	if s.CompressionPerMin == 0 {
		return 0
	}
	k := max(1, int(min(perMin/s.CompressionPerMin+0.5, harmonics)))
	harmonicPerMin := float64(k) * s.CompressionPerMin
	off, artefact := perMin-harmonicPerMin, s.artefact[k-1]
	var mirrored float64
	if mirror := s.around(harmonicPerMin-off, reach); mirror.visible > 0 {
		mirrored = mirror.density()
	}
	power := leakShare * leakPerMin * leakPerMin * artefact / (leakPerMin*leakPerMin + off*off)
	power += min(mirrorShare*mirrored*min(1, off*off*(1.0/mirrorPerMin/mirrorPerMin)), mirrorCap*artefact)
	if s.Continuous {
		u := off * off * (1.0 / breathPerMin / breathPerMin)
		power += (breathLeakShare*artefact + min(breathMirrorShare*mirrored, mirrorCap*artefact)) / (1 + u*u*u)
		if s.BreathsPerMin > 0 {
			v := (max(off, -off) - s.BreathsPerMin) * (1.0 / sidebandPerMin)
			power += sidebandShare * artefact / (1 + v*v*v*v)
		}
	}
	return power
}
