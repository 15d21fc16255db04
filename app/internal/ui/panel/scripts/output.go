package scripts

import (
	"strings"
	"time"
	"unicode"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

const (
	// A label is slow with more text than this.
	mostLines, mostColumns = 200, 300
	// refreshEvery is quick enough to follow a script that prints while it runs.
	refreshEvery = 300 * time.Millisecond
)

// An outputWindow shows the end of what the case's script has printed.
type outputWindow struct {
	host   *panel.Host
	window *kit.Window
}

func (o *outputWindow) show() {
	if o.window != nil {
		o.window.Native.RequestFocus()
		return
	}
	window, text := o.host.NewWindow("What the script prints"), code("")
	scroll := container.NewScroll(text)
	o.window = window
	window.Native.SetOnClosed(func() { o.window = nil })
	var refresh func()
	refresh = func() {
		if o.window != window {
			return
		}
		if printed := o.printed(); printed != text.Text {
			text.SetText(printed)
			scroll.Refresh()
			scroll.ScrollToBottom()
		}
		o.host.Jobs.After(refreshEvery, refresh)
	}
	window.Present(680, 360, scroll)
	refresh()
}

func (o *outputWindow) printed() string {
	if log := script.Log(o.host.Workspace.Case().Method.Path); log != "" {
		return plainText(lastLines(log, mostLines))
	}
	return "The script has printed nothing."
}

// code returns a label for a script's text or output, which can be selected and copied.
func code(text string) *widget.Label {
	label := widget.NewLabel(plainText(text))
	label.TextStyle.Monospace = true
	label.Selectable = true
	return kit.Small(label)
}

// plainText makes any bytes fit to show. Characters that are invisible or turn the direction of
// writing could hide what a script does, so they are replaced.
func plainText(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '\n' || r == '\t' || unicode.IsPrint(r) {
			return r
		}
		return unicode.ReplacementChar
	}, strings.ReplaceAll(text, "\r\n", "\n"))
}

// lastLines returns up to n lines from the end of a text, each cut to mostColumns.
func lastLines(text string, n int) string {
	lines := strings.Split(strings.TrimRight(text, "\r\n"), "\n")
	lines = lines[max(0, len(lines)-n):]
	for i, line := range lines {
		if letters := []rune(line); len(letters) > mostColumns {
			lines[i] = string(letters[:mostColumns]) + "…"
		}
	}
	return strings.Join(lines, "\n")
}
