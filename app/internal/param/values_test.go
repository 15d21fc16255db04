package param

import (
	"maps"
	"testing"
)

func TestMergeLaysValuesOverOthersInACopy(t *testing.T) {
	base := Values{"gain": 1, "order": 4}
	over := Values{"order": 0, "mode": 1}
	if got, want := base.Merge(over), (Values{"gain": 1, "order": 0, "mode": 1}); !maps.Equal(got, want) {
		t.Errorf("merged %v, want %v", got, want)
	}
	if !maps.Equal(base, Values{"gain": 1, "order": 4}) || !maps.Equal(over, Values{"order": 0, "mode": 1}) {
		t.Errorf("merging changed its inputs to %v and %v", base, over)
	}
	if Values(nil).Merge(nil) == nil {
		t.Error("merging nothing gives nil, which cannot be written to")
	}
}
