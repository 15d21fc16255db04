package scripts

import (
	"errors"
	"path/filepath"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

const (
	// slowAfter is how long a script may run before the banner offers to stop it.
	slowAfter = 2 * time.Second
	// tracebackLines is how much of a traceback's end the banner has room for.
	tracebackLines = 6
)

// A banner stands above the panes while a user's method needs attention.
type banner struct {
	*scripts
	box       *fyne.Container
	tint      *canvas.Rectangle
	text      *widget.Label
	traceback *widget.Label
	excerpt   *container.Scroll
	button    *kit.PushButton
	shown     message
	// waits numbers the times that the banner has waited for a result. isSlow says that the present wait is long.
	waits             int
	isWaiting, isSlow bool
}

// A message is what the banner says, and what its button does. The zero value hides it.
type message struct {
	text, traceback string
	hue             figure.Hue
	verb            string
	do              func()
}

func addBanner(s *scripts) {
	b := &banner{scripts: s, tint: &canvas.Rectangle{}, text: kit.Paragraph(""), traceback: code("")}
	b.button = kit.NewPushButton("", s.host.Actions.Guard(func() { b.shown.do() }))
	b.excerpt = container.NewHScroll(b.traceback)
	content := kit.Row(nil, kit.CloseLines(b.text, b.excerpt), container.NewVBox(kit.Margins(3, 3, 0, 0, b.button)))
	b.box = container.NewStack(b.tint, kit.Margins(0, 0, 10, 6, content))
	b.box.Hide()
	s.host.Place(panel.Script, b.box)
	s.host.Listen(workspace.OutcomeChanged, func() { b.isWaiting, b.isSlow = false, false })
	s.host.Listen(workspace.CaseChanged|workspace.ProgressChanged, b.update)
}

func (b *banner) update() {
	b.timeTheWait()
	b.shown = b.message()
	kit.SetVisible(b.box, b.shown.text != "")
	if b.shown.text == "" {
		return
	}
	kit.SetFill(b.tint, kit.Mix(kit.Colour(figure.Background), kit.Colour(b.shown.hue), 0.22))
	kit.SetText(b.text, b.shown.text)
	kit.SetText(b.traceback, plainText(lastLines(b.shown.traceback, tracebackLines)))
	kit.SetVisible(b.excerpt, b.shown.traceback != "")
	kit.SetButtonText(b.button, b.shown.verb)
}

// timeTheWait sets isSlow once a user's method has given no result for slowAfter.
func (b *banner) timeTheWait() {
	if b.workspace.UpToDate() || len(b.workspace.OwnInUse()) == 0 {
		b.isWaiting, b.isSlow = false, false
		return
	}
	if b.isWaiting {
		return
	}
	b.isWaiting = true
	b.waits++
	wait := b.waits
	b.host.Jobs.After(slowAfter, func() {
		if b.isWaiting && b.waits == wait {
			b.isSlow = true
			b.update()
			b.host.Redraw()
		}
	})
}

func (b *banner) message() message {
	w := b.workspace
	m, o := w.Case().Method, w.Outcome()
	if path := w.Unagreed(); path != "" {
		text := "This case names the script " + plainText(filepath.Base(path)) + ". It is a program, and runs only if you agree."
		return message{text: text, hue: figure.Caution, verb: "Read it and decide…", do: func() { b.askToRun(path) }}
	}
	switch {
	case b.isSlow:
		return message{text: w.OwnInUse()[0].Name + " is still running.", hue: figure.Caution, verb: "Stop", do: w.Stop}
	case o != nil && o.OwnFailed() && o.Case.Method.Is(m):
		return b.failure(o)
	case b.pinHasFailed(o):
		text := "The pinned setting A has no result. " + plainText(firstLine(kit.Sentence(o.PinErr)))
		return message{text: text, hue: figure.Caution, verb: "Unpin A", do: w.TogglePin}
	case !w.Case().ShowRecording && w.IsEarlierVersion(m):
		return message{text: "This is " + m.Name + " as it was when pinned.", hue: figure.Muted, verb: "Use the file", do: w.RunAgain}
	}
	return message{}
}

// pinHasFailed reports whether the pin is a user's file that gave no result. One that is still being loaded has not failed.
func (b *banner) pinHasFailed(o *workspace.Outcome) bool {
	if o == nil || o.PinErr == nil || !b.workspace.UpToDate() {
		return false
	}
	return o.Case.Pin.Method.Path != "" && b.workspace.Case().Pin != nil
}

func (b *banner) failure(o *workspace.Outcome) message {
	m := message{text: kit.Sentence(o.Err), hue: figure.Bad, verb: "Run again", do: b.workspace.RunAgain}
	whole := m.text
	if errors.Is(o.Err, workspace.ErrStopped) {
		m.hue = figure.Caution
	}
	if failure := (*script.Error)(nil); errors.As(o.Err, &failure) {
		m.traceback = failure.Traceback
	}
	m.text = plainText(firstLine(whole))
	if m.traceback != "" || m.text != whole {
		m.verb, m.do = "Details…", func() { b.showFailure(whole, m.traceback) }
	}
	if o.LastGood != nil {
		m.text += " The last good result is shown dimmed."
	}
	return m
}

func (b *banner) showFailure(text, traceback string) {
	whole := text + "\n\n" + traceback
	b.host.Ask("Why there is no result", 760, 480, container.NewScroll(code(lastLines(whole, mostLines))),
		kit.Close,
		kit.Button{Label: "Copy", Do: func() { b.host.Copy(whole) }},
		kit.Button{Label: "Run again", Do: b.workspace.RunAgain})
}

func firstLine(text string) string {
	first, _, _ := strings.Cut(text, "\n")
	return lastLines(first, 1)
}
