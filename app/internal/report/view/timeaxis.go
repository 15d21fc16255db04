package view

import (
	"math"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/internal/axis"
)

// Within plainSecondsUpTo of an event that is time zero, times are plain seconds.
const plainSecondsUpTo = 120

// timeAxis has ticks at times of the case that are round in its base.
type timeAxis struct {
	ticks []scale.Tick
	name  string
}

func newTimeAxis(p paint.Painter, time scale.Scale, base figure.Timebase) timeAxis {
	fromZero := time
	fromZero.Low -= base.ZeroSec
	fromZero.High -= base.ZeroSec
	farthestSec := max(math.Abs(fromZero.Low), math.Abs(fromZero.High))
	name := strings.TrimSpace("time " + base.Caption)
	text := scale.ClockText
	switch {
	case base.TimeOfDay:
		name = base.Caption + " (hh:mm:ss)"
		text = func(sec, stepSec float64) string {
			return base.Format(sec+base.ZeroSec, min(9, axis.Decimals(stepSec)))
		}
	case base.Caption != "" && farthestSec <= plainSecondsUpTo:
		name += " (s)"
		text = func(sec, stepSec float64) string { return figure.Fixed(sec, min(9, axis.Decimals(stepSec))) }
	case farthestSec >= axis.HourSec:
		name += " (h:mm:ss)"
	default:
		name += " (m:ss)"
	}
	lengthSec := time.High - time.Low
	labelWidth := func(sec float64) float64 { return p.Small(figure.Muted).Width(text(sec, lengthSec/20)) }
	apart := max(labelWidth(fromZero.Low), labelWidth(fromZero.High), 1.6*p.Em) + 1.6*p.Em
	ticks := fromZero.ClockTicks(lengthSec*apart/time.Length(), text)
	for i := range ticks {
		ticks[i].Value += base.ZeroSec
	}
	return timeAxis{ticks: ticks, name: name}
}

// overhang returns half the width of the last label if that reaches beyond the axis's end, and else 0.
func (a timeAxis) overhang(p paint.Painter, time scale.Scale) float64 {
	if len(a.ticks) > 0 {
		last := a.ticks[len(a.ticks)-1]
		if half := p.Small(figure.Muted).Width(last.Text) / 2; time.Place(last.Value)+half > time.End {
			return half
		}
	}
	return 0
}

// draw draws the ticks and the axis's name below the height y, with no text beyond left and right.
func (a timeAxis) draw(p paint.Painter, time scale.Scale, y, left, right float64) {
	numbers := p.NewLabelRow(y+p.Em, left, right)
	for _, t := range a.ticks {
		x := time.Place(t.Value)
		p.Down(p.Hairline(1), x, y, y+0.3*p.Em)
		numbers.Write(x, t.Text)
	}
	p.NewLabelRow(y+2.3*p.Em, left, right).WriteIn(p.Plain(figure.Ink), (time.Start+time.End)/2, a.name)
}
