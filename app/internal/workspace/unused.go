package workspace

import (
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// Unused returns the parameters of m that had no bearing on the latest result. It is nil if that is not m's.
func (w *Workspace) Unused(m *method.Method) param.Unused {
	if o := w.Outcome(); o.Complete() && o.Case.Method == m {
		return o.Result.Unused
	}
	return nil
}
