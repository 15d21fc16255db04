package study

import (
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
)

// addGroupSheets gives each member the sheet of its folder. The first member of a folder
// carries the warnings about that sheet as a whole.
func (s Study) addGroupSheets() {
	sheets := map[string]groupsheet.Sheet{}
	for i, m := range s {
		folder := filepath.Dir(m.Path)
		sheet, isRead := sheets[folder]
		if !isRead {
			sheet = groupsheet.In(folder)
			sheets[folder] = sheet
			s[i].sheetWarnings = sheet.Warnings
			if sheet.Path != "" {
				s[i].sheetWarnings = slices.Concat(sheet.Warnings, sheet.Unused(s.filesOfCasesIn(folder)))
			}
		}
		s[i].sheet = sheet
	}
}

// filesOfCasesIn returns the files of each of a folder's cases, whether or not it is in the study.
func (s Study) filesOfCasesIn(folder string) (all [][]string) {
	listed := false
	for _, m := range s {
		if filepath.Dir(m.Path) == folder {
			all = append(all, m.Files())
			listed = listed || m.InFolder
		}
	}
	if !listed {
		paths, _ := casesIn(folder) // it has just been listed for its sheet
		for _, path := range paths {
			all = append(all, newMember(path, casefile.Request{}, true).Files())
		}
	}
	return all
}

// Files returns the member's own file and then its recordings.
func (m Member) Files() []string { return append([]string{m.Path}, m.recordings...) }

// GroupSheet returns the path of the groups.csv that lies beside the member, or "".
func (m Member) GroupSheet() string { return m.sheet.Path }

// WithoutSheet returns the member as if its folder had no groups.csv.
func (m Member) WithoutSheet() Member {
	m.sheet, m.sheetWarnings = groupsheet.Sheet{}, nil
	return m
}

// ApplySheet gives a case what the folder's groups.csv has for the member, and returns the warnings about that file.
func (m Member) ApplySheet(c *cases.Case) (warnings []string) {
	return slices.Concat(m.sheetWarnings, m.sheet.Apply(c, m.Files()))
}
