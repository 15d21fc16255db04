// Package status is the line along the bottom of the window: the channels, whether
// the result is up to date, and what was last announced.
package status

import (
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

// newsTime is how long an announcement stays.
const newsTime = 6 * time.Second

type statusBar struct {
	host *panel.Host
	text *widget.Label
	news string
}

// Add is the panel.
func Add(h *panel.Host) {
	s := &statusBar{host: h, text: kit.Quiet(kit.Line(""))}
	disclaimer := kit.Quiet(widget.NewLabel(kit.Disclaimer))
	h.Place(panel.Status, kit.Margins(-2, -2, 7, 7, kit.Row(nil, s.text, disclaimer)))
	h.Listen(workspace.CaseChanged|workspace.ProgressChanged, s.show)
	h.ListenForNews(s.announce)
}

func (s *statusBar) announce(news string) {
	s.news = news
	s.show()
	s.host.Jobs.After(newsTime, func() {
		if s.news == news {
			s.news = ""
			s.show()
		}
	})
}

func (s *statusBar) show() {
	c := s.host.Workspace.Case()
	if c == nil {
		return
	}
	parts := []string{kit.Count(len(c.Channels), "channel")}
	var ratesHz []float64
	for i := range c.Channels {
		ratesHz = append(ratesHz, c.Signal(i).RateHz)
	}
	if len(ratesHz) > 0 {
		ends := []string{kit.Plain(slices.Min(ratesHz), 4), kit.Plain(slices.Max(ratesHz), 4)}
		parts = append(parts, strings.Join(slices.Compact(ends), " to ")+" Hz")
	}
	switch w := s.host.Workspace; {
	case !w.UpToDate():
		parts = append(parts, "computing…")
	case w.Outcome().OwnFailed():
		parts = append(parts, "no result")
	default:
		parts = append(parts, "up to date")
	}
	if s.news != "" {
		parts = append(parts, s.news)
	}
	kit.SetText(s.text, strings.Join(parts, " · "))
}
