package signal

// Event is a labelled moment or, with a duration, an interval.
type Event struct {
	TimeSec     float64
	DurationSec float64
	// Label is one of the Label constants or free text.
	Label string
	// Rater is who marked the event; it is empty for a device's own events.
	Rater string
	// DepthMM and RatePerMin are what a device reports of a compression,
	// and 0 where it reports nothing.
	DepthMM    float64
	RatePerMin float64
	// EnergyJ is the energy to which a defibrillator was set for a shock, or 0 if it is not known.
	EnergyJ float64
}

// The labels that have a meaning to the methods and to scoring.
const (
	LabelArrest      = "arrest"
	LabelCPRStart    = "cpr-start"
	LabelCPRStop     = "cpr-stop"
	LabelShock       = "shock"
	LabelROSC        = "rosc"
	LabelExclude     = "exclude"
	LabelCompression = "compression"
)
