package promises

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/cli"
)

const listingName = "interface.txt"

const listingHead = `# What roscope %s offers to scripts, as its own program answered.
# docs/promises.md explains the entries. Do not edit them.
`

var record = flag.String("record", "", "write the listing of the released `PROGRAM`, given by its absolute path")

func TestScriptsKeepWorking(t *testing.T) {
	present := func(args ...string) answer {
		var stdout, stderr bytes.Buffer
		status := cli.Program{Version: "present", Stdout: &stdout, Stderr: &stderr}.Run(t.Context(), args)
		return answer{stdout.String(), stderr.String(), status}
	}
	forEachRelease(t, func(t *testing.T, folder string) {
		t.Helper()
		released := parseListing(readFile(t, filepath.Join(folder, listingName)))
		if len(released) == 0 {
			t.Fatal("the listing is empty")
		}
		panes := map[string][]string{}
		for _, method := range released.names(programSection, "method") {
			panes[method] = released.names("method "+method, "pane")
		}
		for _, broken := range breaks(released, takeSurvey(t, present, panes)) {
			t.Error(broken)
		}
	})
}

// TestRecord writes the listing of a release, and does nothing without -record.
func TestRecord(t *testing.T) {
	if *record == "" {
		t.Skip("only for a new release: see docs/promises.md")
	}
	released := func(args ...string) answer {
		var stdout, stderr bytes.Buffer
		command := exec.CommandContext(t.Context(), *record, args...)
		command.Stdout = &stdout
		command.Stderr = &stderr
		if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
			t.Fatal(err)
		}
		return answer{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
	}
	// No command lists the pane IDs, so the program is asked to draw each that this clone declares.
	panes := map[string][]string{}
	for _, method := range catalog.All() {
		for _, pane := range method.Panes {
			panes[method.Name] = append(panes[method.Name], pane.ID)
		}
		panes[method.Name] = append(panes[method.Name], "raters", "channel:1.1")
	}
	offered := takeSurvey(t, released, panes)
	for method, ids := range panes {
		for _, id := range ids {
			if !slices.Contains(offered.names("method "+method, "pane"), id) {
				t.Errorf("%s does not draw its pane %s: give it an example that shows it", method, id)
			}
		}
	}
	if t.Failed() {
		return
	}
	version := strings.TrimSpace(strings.TrimPrefix(released("--version").stdout, "roscope version"))
	folder := filepath.Join(releasedFolder, version)
	if err := os.MkdirAll(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(folder, listingName), fmt.Sprintf(listingHead, version)+offered.String())
}
