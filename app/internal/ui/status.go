package ui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

const (
	disclaimer = "For research and teaching; not a medical device"
	newsTime   = 6 * time.Second
)

// statusBar is the line along the bottom.
type statusBar struct {
	*fyne.Container
	text *widget.Label
	news string
}

func newStatusBar() *statusBar {
	s := &statusBar{text: quiet(line(""))}
	s.Container = container.New(layout.NewCustomPaddedLayout(-2, -2, 7, 7), row(nil, s.text, quiet(widget.NewLabel(disclaimer))))
	return s
}

func (s *statusBar) show(v *viewer) {
	var rates []float64
	for i := range v.c.Channels {
		rates = append(rates, v.c.Signal(i).RateHz)
	}
	parts := []string{count(len(rates), "channel")}
	if len(rates) > 0 {
		parts = append(parts, strings.Join(slices.Compact([]string{typed(slices.Min(rates), 4), typed(slices.Max(rates), 4)}), " to ")+" Hz")
	}
	if v.current() {
		parts = append(parts, "up to date")
	} else {
		parts = append(parts, "computing…")
	}
	if s.news != "" {
		parts = append(parts, s.news)
	}
	setText(s.text, strings.Join(parts, " · "))
}

// announce shows a few words in the status bar for a while.
func (v *viewer) announce(news string) {
	v.status.news = news
	v.status.show(v)
	v.after(newsTime, func() {
		if v.status.news == news {
			v.status.news = ""
			v.status.show(v)
		}
	})
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
