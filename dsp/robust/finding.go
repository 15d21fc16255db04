package robust

// Finding is what the detector concluded for a row, and on what ground.
type Finding int

// The findings. The first four have no state, the next three have state 0, and the rest a state above 0.
const (
	// MissingSamples is for a window with a gap in the PPG or in every reference.
	MissingSamples Finding = iota
	// DeadPPG is for a PPG that is constant in most of the window.
	DeadPPG
	// Unconfirmed is for a rhythm in the PPG that may be compressions or movement:
	// the ECG has no QRS complexes to confirm a pulse.
	Unconfirmed
	// OutOfStep is for a rhythm in the PPG that has the rate of the QRS complexes but has not
	// kept time with them for long enough, as with compressions at that rate or two clocks that differ.
	OutOfStep

	// NothingInSpectrum is no pulse, decided without an ECG.
	NothingInSpectrum
	// NoComplexes is no pulse, and no organised rhythm seen in the ECG.
	NoComplexes
	// OrganisedNoPulse is an organised rhythm in the ECG that the PPG does not follow.
	OrganisedNoPulse

	// BaselineOnly is a pulse that is believed only with the help of a falling baseline.
	BaselineOnly
	// InSpectrum is a pulse in the PPG's spectrum, decided without an ECG.
	InSpectrum
	// FollowsComplexes is a pulse that follows the QRS complexes.
	FollowsComplexes
	// Carried is a pulse that followed them and goes on at its rate while the ECG cannot be read.
	Carried
	// FaintComplexes is a pulse in the PPG's spectrum that faint complexes under compressions bear out.
	FaintComplexes
)

var findingNames = [...]string{
	MissingSamples:    "missing samples",
	DeadPPG:           "cannot tell: dead PPG",
	Unconfirmed:       "cannot tell: pulse or compressions",
	OutOfStep:         "cannot tell: out of step with the QRS",
	NothingInSpectrum: "no pulse",
	NoComplexes:       "no pulse: no QRS seen",
	OrganisedNoPulse:  "no pulse: organised rhythm",
	BaselineOnly:      "baseline drop",
	InSpectrum:        "pulse",
	FollowsComplexes:  "pulse: follows the QRS",
	FaintComplexes:    "pulse: faint QRS agree",
	Carried:           "pulse: ECG unreadable",
}

// String names the finding in a few words, without a comma.
func (f Finding) String() string {
	if f < 0 || int(f) >= len(findingNames) {
		return "unknown"
	}
	return findingNames[f]
}

// CannotTell reports whether the row has all its samples and yet no state.
func (f Finding) CannotTell() bool { return f > MissingSamples && f < NothingInSpectrum }

// hasRate reports whether the row has a pulse with a rate.
func (f Finding) hasRate() bool { return f >= InSpectrum }
