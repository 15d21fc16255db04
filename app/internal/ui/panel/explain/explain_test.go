package explain_test

import (
	"testing"

	"github.com/roscope/roscope/app/internal/ui/panel/explain"
	"github.com/roscope/roscope/app/internal/ui/panel/toolbar"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func TestOnlyAResultIsEnlarged(t *testing.T) {
	u := paneltest.WithCase(t, explain.Add, toolbar.Add)
	if u.Keys("r", "w"); u.OtherWindow("roscope") != nil {
		t.Error("the recording without a method opens a window")
	}
	if u.Keys("r", "w"); u.OtherWindow("roscope") == nil {
		t.Error("a result opens no window")
	}
}
