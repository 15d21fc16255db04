package align

// A clock maps the time of the moving rhythm to that of the fixed one. Both
// count from their first sample.
type clock struct{ offsetSec, drift float64 }

func (c clock) at(sec float64) float64 { return c.offsetSec + sec*(1+c.drift) }

func (c clock) inverse() clock {
	return clock{-c.offsetSec / (1 + c.drift), 1/(1+c.drift) - 1}
}

func (c clock) shifted(sec float64) clock { return clock{c.offsetSec + sec, c.drift} }

// withDrift changes the drift and keeps what lies at pivotSec of the fixed time.
func (c clock) withDrift(drift, pivotSec float64) clock {
	return clock{pivotSec - c.inverse().at(pivotSec)*(1+drift), drift}
}
