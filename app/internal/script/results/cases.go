package results

import (
	"errors"
	"fmt"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/roscope/roscope/app/internal/fileset"
)

// caseNames returns the names in the column of cases, once each and in the file's order.
func (s *sheet) caseNames() []string {
	var names []string
	seen := map[string]bool{}
	for _, name := range s.cases {
		if !seen[name] {
			seen[name] = true
			names = append(names, name)
		}
	}
	return names
}

// rowsOf returns the indices of the rows of a case, or all if the name is "".
func (s *sheet) rowsOf(name string) (rows []int) {
	for i := range s.lines {
		if name == "" || s.cases[i] == name {
			rows = append(rows, i)
		}
	}
	return rows
}

// slashed returns a path of any system with forward slashes, without leading ./ and ../ parts,
// and with its accents composed, as macOS may not have them.
func slashed(name string) string {
	return path.Clean("/" + strings.ReplaceAll(norm.NFC.String(name), `\`, "/"))
}

// chooseName returns the one of the file's names that stands for a case, given the absolute paths
// that the case is known by. A name fits if it is the end of a path, with or without the extension;
// of several the longest fits best. Failing that its folders are ignored, with a warning.
func chooseName(names, casePaths []string) (name string, warnings []string, err error) {
	if len(casePaths) == 0 {
		return "", nil, errors.New("its rows belong to named cases, and this case has no file")
	}
	for _, withFolders := range []bool{true, false} {
		for _, casePath := range casePaths {
			fitting := bestFits(names, slashed(casePath), withFolders)
			switch {
			case len(fitting) > 1:
				return "", nil, fmt.Errorf("the rows of %q and of %q both fit %s", fitting[0], fitting[1], casePath)
			case len(fitting) == 1 && withFolders:
				return fitting[0], nil, nil
			case len(fitting) == 1:
				warning := fmt.Sprintf("the rows of %q are taken for %s, in another folder", fitting[0], casePath)
				return fitting[0], []string{warning}, nil
			}
		}
	}
	const mostListed = 8
	listed := strings.Join(names[:min(len(names), mostListed)], ", ")
	if len(names) > mostListed {
		listed += ", …"
	}
	return "", nil, fmt.Errorf("no row has the case %s; its cases are %s", path.Base(slashed(casePaths[0])), listed)
}

// bestFits returns the longest of the names that end a path.
func bestFits(names []string, casePath string, withFolders bool) (best []string) {
	longest := 0
	for _, name := range names {
		end := slashed(name)
		if !withFolders {
			end = "/" + path.Base(end)
		}
		if !strings.HasSuffix(casePath, end) && !strings.HasSuffix(fileset.Stem(casePath), end) {
			continue
		}
		if len(end) > longest {
			best, longest = nil, len(end)
		}
		if len(end) == longest {
			best = append(best, name)
		}
	}
	return best
}
