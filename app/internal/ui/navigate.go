package ui

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/widgets"
)

const keyZoom = 1.5

// pan moves the view by a share of its length.
func (v *viewer) pan(pages float64) { v.timeline.Pan(pages * v.timeline.View().Length()) }

func (v *viewer) showInterval(i widgets.Interval) {
	v.timeline.Remember()
	v.timeline.SetView(i)
}

// zoom scales the view about the cursor or, if that is out of view, about the middle.
func (v *viewer) zoom(factor float64) {
	view, about := v.timeline.View(), v.timeline.Cursor()
	if about < view.From || about > view.To {
		about = (view.From + view.To) / 2
	}
	v.timeline.Remember()
	v.timeline.Zoom(factor, about)
}

func (v *viewer) zoomToSelection() {
	if selection := v.timeline.Selection(); selection.Length() > 0 {
		v.showInterval(selection)
	}
}

// selectFromCursor stretches the selection from the cursor, for those without a mouse.
func (v *viewer) selectFromCursor() {
	from := v.timeline.Cursor()
	v.askText("Select from "+figure.Clock(from, 2), "Up to this time, in seconds, m:ss or h:mm:ss.", "", "Select", func(text string) error {
		to, err := figure.ParseClock(text)
		if err == nil {
			v.timeline.Select(from, to)
		}
		return err
	})
}

func (v *viewer) zoomItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, sec := range []float64{2, 5, 10, 30, 60, 90, 300, 600, 1800} {
		if sec < v.timeline.Span().Length() {
			items = append(items, v.item(duration(sec), func() { v.zoom(sec / v.timeline.View().Length()) }))
		}
	}
	return append(items, v.item("Whole case", func() { v.showInterval(v.timeline.Span()) }))
}

func (v *viewer) askGoTo() {
	span := v.timeline.Span()
	within := fmt.Sprintf("from %s to %s", figure.Clock(span.From, 0), figure.Clock(span.To, 0))
	v.askText("Go to", "Seconds, m:ss or h:mm:ss, "+within+".", "", "Go", func(text string) error {
		sec, err := figure.ParseClock(text)
		if err == nil && (sec < span.From-1 || sec > span.To+1) {
			return fmt.Errorf("the case runs %s", within)
		} else if err == nil {
			v.timeline.GoTo(sec)
		}
		return err
	})
}

// player moves the cursor in step with the clock.
type player struct {
	animation *fyne.Animation // nil while paused
	speed     float64
	last      time.Time
}

func (v *viewer) togglePlay() {
	if v.player.animation != nil || v.c == nil {
		v.pause()
		return
	}
	if span := v.timeline.Span(); v.timeline.Cursor() >= span.To {
		v.timeline.SetCursor(span.From)
	}
	v.timeline.GoTo(v.timeline.Cursor())
	v.toolbar.play.SetIcon(theme.MediaPauseIcon())
	v.player.last = time.Now()
	v.player.animation = &fyne.Animation{Duration: time.Second, RepeatCount: fyne.AnimationRepeatForever, Tick: func(float32) {
		now := time.Now()
		v.advance(now.Sub(v.player.last).Seconds() * v.player.speed)
		v.player.last = now
	}}
	v.player.animation.Start()
}

// advance plays on by a time. From three quarters of the view on, the panes scroll under the cursor.
func (v *viewer) advance(sec float64) {
	t := v.timeline
	if v.player.animation == nil {
		return
	}
	t.SetCursor(t.Cursor() + sec)
	if view := t.View(); t.Cursor() > view.From+0.75*view.Length() && t.Cursor()-sec <= view.To {
		t.Pan(sec)
	}
	if t.Cursor() >= t.Span().To {
		v.pause()
	}
}

func (v *viewer) pause() {
	if v.player.animation != nil {
		v.player.animation.Stop()
		v.player.animation = nil
		v.toolbar.play.SetIcon(theme.MediaPlayIcon())
	}
}

func (v *viewer) speedItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, speed := range []float64{0.25, 0.5, 1, 2, 5, 10, 30} {
		items = append(items, checked(v.player.speed == speed, v.item(fmt.Sprintf("%g×", speed), func() { v.player.speed = speed })))
	}
	return items
}
