package files

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/panel"
)

// Drop stands in for dropping files on the window, which Fyne's test driver cannot do.
func Drop(h *panel.Host, uris []fyne.URI) { files{host: h}.dropped(uris) }
