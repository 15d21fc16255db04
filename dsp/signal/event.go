package signal

import "strings"

// Event is a labelled moment or, with a duration, an interval.
type Event struct {
	TimeSec     float64
	DurationSec float64
	// Label is one of the Label constants or free text.
	Label string
	// Rater is who marked the event; it is empty for a device's own events,
	// and RaterDevice for its guesses.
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
	LabelKeep        = "keep"
	LabelCompression = "compression"
)

// RaterDevice is the Rater of a cpr-start or cpr-stop that a device has logged. A device
// sets these around each bout of compressions that it believes to see, whereas a person
// marks with them where the resuscitation begins and ends.
const RaterDevice = "device"

var hyphens = strings.NewReplacer(" ", "-", "_", "-")

// Is reports whether the event has one of the Label constants, which may have been
// written in capitals and with a space or _ for the hyphen, as in "CPR start".
func (e Event) Is(label string) bool {
	return strings.EqualFold(hyphens.Replace(strings.TrimSpace(e.Label)), label)
}

// IsGuess reports whether the event is a device's guess at the start or the end of CPR.
func (e Event) IsGuess() bool {
	return e.Rater == RaterDevice && (e.Is(LabelCPRStart) || e.Is(LabelCPRStop))
}
