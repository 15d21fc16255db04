package scripts

import (
	"fmt"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// shownBytes is how much of a script the question shows.
const shownBytes = 8 << 10

// askToRun shows a script that the case names, and runs it if the user agrees.
func (s *scripts) askToRun(path string) {
	always := s.host.NewCheck("Do not ask again for this file", nil)
	warning := kit.Paragraph(fmt.Sprintf("The case names the script %q. A script is a program: it can read, change and send "+
		"all that you can, and it may use other files in its folder. Run it only if you trust its author.", path))
	content := container.NewBorder(warning, always, nil, nil, container.NewScroll(code(sourceOf(path))))
	run := kit.Button{Label: "Run it", Do: func() {
		s.host.Report("You will be asked again next time", s.workspace.Agree(path, always.Checked))
	}}
	s.host.Ask("Run "+filepath.Base(path)+"?", 720, 520, content, kit.Cancel, run)
}

func sourceOf(path string) string {
	source := safefile.Head(path, shownBytes+1)
	switch {
	case len(source) == 0:
		return "(The file is empty, or cannot be read.)"
	case len(source) > shownBytes:
		return "(Only the start is shown. Read the rest in an editor.)\n\n" + string(source[:shownBytes])
	}
	return strings.TrimRight(string(source), "\n")
}
