package toolbar

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/widgets"
)

// scrollFrom is the share of the view beyond which the panes scroll under the playing cursor.
const scrollFrom = 0.75

// player moves the cursor in step with the clock.
type player struct {
	timeline  *widgets.Timeline
	button    *kit.PushButton
	animation *fyne.Animation // nil while paused
	speed     float64
	lastTick  time.Time
}

func newPlayer(h *panel.Host) *player {
	p := &player{timeline: h.Timeline, speed: 1}
	p.button = kit.IconButton(theme.MediaPlayIcon(), p.toggle)
	h.Listen(workspace.Opened, p.pause)
	h.Actions.Add(action.GoPlay, p.actions)
	return p
}

func (p *player) actions() []action.Action {
	var speeds []action.Action
	for _, speed := range []float64{0.25, 0.5, 1, 2, 5, 10, 30} {
		speeds = append(speeds, action.Action{
			Label:   fmt.Sprintf("%g×", speed),
			Checked: p.speed == speed,
			Run:     func() { p.speed = speed },
		})
	}
	return []action.Action{
		{Label: "Play or pause", Key: action.Plain(fyne.KeySpace), Run: p.toggle},
		action.Submenu("Speed", speeds),
	}
}

func (p *player) playing() bool { return p.animation != nil }

func (p *player) toggle() {
	if p.playing() {
		p.pause()
	} else {
		p.play()
	}
}

func (p *player) play() {
	if span := p.timeline.Span(); p.timeline.Cursor() >= span.To {
		p.timeline.SetCursor(span.From)
	}
	p.timeline.GoTo(p.timeline.Cursor())
	p.button.SetIcon(theme.MediaPauseIcon())
	p.lastTick = time.Now()
	p.animation = &fyne.Animation{Duration: time.Second, RepeatCount: fyne.AnimationRepeatForever, Tick: p.tick}
	p.animation.Start()
}

func (p *player) pause() {
	if p.playing() {
		p.animation.Stop()
		p.animation = nil
		p.button.SetIcon(theme.MediaPlayIcon())
	}
}

func (p *player) tick(float32) {
	now := time.Now()
	if p.playing() {
		p.advance(now.Sub(p.lastTick).Seconds() * p.speed)
	}
	p.lastTick = now
}

// advance plays on by a time. A view that the user has moved behind the cursor stays where it is.
func (p *player) advance(sec float64) {
	t := p.timeline
	t.SetCursor(t.Cursor() + sec)
	if view := t.View(); t.Cursor() > view.From+scrollFrom*view.Length() && t.Cursor()-sec <= view.To {
		t.Pan(sec)
	}
	if t.Cursor() >= t.Span().To {
		p.pause()
	}
}
