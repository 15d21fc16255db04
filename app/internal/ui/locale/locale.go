// Package locale keeps Fyne from complaining, on standard error and before main
// begins, of the C.UTF-8 locale that servers and containers have. Import it for its
// effect. Go initialises it before Fyne's language package, because it sorts
// before some of that package's dependencies and needs only the standard library.
package locale

import (
	"cmp"
	"os"
	"strings"
)

func init() {
	locale := cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"))
	if os.Getenv("LANGUAGE") == "" && strings.HasPrefix(locale, "C.") {
		_ = os.Setenv("LANGUAGE", "en") // at worst Fyne complains after all
	}
}
