// Package widgets has Fyne widgets for signals on one time axis: a stack of
// trace and spectrogram panes, an overview, and a slider for a parameter.
//
// Traces and spectrograms may be prepared on any goroutine. All else belongs to
// Fyne's UI thread.
package widgets

import "math"

const (
	minViewSec = 1e-4
	maxHistory = 100
)

// Change says which parts of a Timeline have changed.
type Change int

// The parts of a Timeline.
const (
	ViewChanged Change = 1 << iota
	CursorChanged
	SelectionChanged
)

// Interval is a stretch of time in seconds.
type Interval struct{ From, To float64 }

// Length returns To − From.
func (i Interval) Length() float64 { return i.To - i.From }

func (i Interval) clamp(sec float64) float64 { return max(i.From, min(sec, i.To)) }

// at returns the time at a fraction of the interval, and fraction is its inverse.
func (i Interval) at(fraction float64) float64 { return i.From + fraction*i.Length() }

func (i Interval) fraction(sec float64) float64 { return (sec - i.From) / i.Length() }

// Timeline is the time axis that widgets share: the span of the data, the part
// in view, the cursor and the selection. All stay within the span.
type Timeline struct {
	span, view, selection Interval
	cursor                float64
	labels                TimeLabels
	history               []Interval
	listeners             []func(Change)
}

// NewTimeline returns a timeline that spans one minute.
func NewTimeline() *Timeline { return &Timeline{span: Interval{0, 60}, view: Interval{0, 60}} }

// Listen has listener called after each change.
func (t *Timeline) Listen(listener func(Change)) { t.listeners = append(t.listeners, listener) }

func (t *Timeline) notify(change Change) {
	for _, listener := range t.listeners {
		listener(change)
	}
}

// TimeLabels says how the widgets write times. The zero value writes them as they are.
type TimeLabels struct {
	// ZeroSec is the time that is written as 0 or, with TimeOfDay, a midnight.
	ZeroSec float64
	// TimeOfDay writes hh:mm:ss on a clock of 24 hours.
	TimeOfDay bool
	// Caption stands beside the axis.
	Caption string
}

// SetLabels sets how times are written. It counts as a change of the view.
func (t *Timeline) SetLabels(labels TimeLabels) {
	if labels != t.labels {
		t.labels = labels
		t.notify(ViewChanged)
	}
}

// Span returns the extent of the data.
func (t *Timeline) Span() Interval { return t.span }

// View returns the part that the panes show.
func (t *Timeline) View() Interval { return t.view }

// Cursor returns the time of the cursor.
func (t *Timeline) Cursor() float64 { return t.cursor }

// Selection returns the selection, which has no length if there is none.
func (t *Timeline) Selection() Interval { return t.selection }

// SetSpan sets the extent of the data.
func (t *Timeline) SetSpan(span Interval) {
	if !(span.Length() >= minViewSec) {
		span.To = span.From + 1
	}
	if span != t.span {
		t.span = span
		t.view, t.cursor, t.selection = t.fit(t.view), span.clamp(t.cursor), Interval{}
		t.notify(ViewChanged | CursorChanged | SelectionChanged)
	}
}

func (t *Timeline) fit(view Interval) Interval {
	length := min(max(view.Length(), minViewSec), t.span.Length())
	from := max(t.span.From, min(view.From, t.span.To-length))
	if math.IsNaN(from + length) {
		return t.span
	}
	return Interval{from, from + length}
}

// SetView shows an interval, moved or shortened to lie within the span.
func (t *Timeline) SetView(view Interval) {
	if view = t.fit(view); view != t.view {
		t.view = view
		t.notify(ViewChanged)
	}
}

// Pan moves the view by a time.
func (t *Timeline) Pan(sec float64) { t.SetView(Interval{t.view.From + sec, t.view.To + sec}) }

// Zoom scales the view's length by a factor, keeping aboutSec in its place.
func (t *Timeline) Zoom(factor, aboutSec float64) {
	length := min(max(t.view.Length()*factor, minViewSec), t.span.Length())
	from := aboutSec - t.view.fraction(aboutSec)*length
	t.SetView(Interval{from, from + length})
}

// SetCursor places the cursor.
func (t *Timeline) SetCursor(sec float64) {
	if sec = t.span.clamp(sec); sec != t.cursor && !math.IsNaN(sec) {
		t.cursor = sec
		t.notify(CursorChanged)
	}
}

// GoTo places the cursor and, if it is out of view, centres the view on it.
func (t *Timeline) GoTo(sec float64) {
	t.SetCursor(sec)
	if t.view.clamp(t.cursor) != t.cursor {
		t.Remember()
		t.Pan(t.cursor - t.view.at(0.5))
	}
}

// Select selects the time between two moments, in either order.
func (t *Timeline) Select(a, b float64) {
	t.selection = Interval{t.span.clamp(min(a, b)), t.span.clamp(max(a, b))}
	t.notify(SelectionChanged)
}

// Remember notes the view for Back. Call it before each gesture.
func (t *Timeline) Remember() {
	if n := len(t.history); n == 0 || t.history[n-1] != t.view {
		t.history = append(t.history[max(0, n+1-maxHistory):], t.view)
	}
}

// Back returns to the last remembered view that differs from the present one.
func (t *Timeline) Back() {
	for present := t.view; len(t.history) > 0 && t.view == present; {
		last := t.history[len(t.history)-1]
		t.history = t.history[:len(t.history)-1]
		t.SetView(last)
	}
}

// Forget clears the remembered views.
func (t *Timeline) Forget() { t.history = nil }
