package tomlfile

import (
	"strings"
	"testing"
)

func TestEachGuardKeepsItsOwnLimits(t *testing.T) {
	const smallLevels = 200
	nested := func(levels int) string {
		return "a = " + strings.Repeat("{a = ", levels) + "1" + strings.Repeat("}", levels)
	}
	for _, test := range []struct {
		name, content       string
		passes, passesSmall bool
	}{
		{name: "as deep as Check allows", content: nested(maxDepth), passes: true, passesSmall: true},
		{name: "one level more", content: nested(maxDepth + 1), passesSmall: true},
		{name: "as deep as CheckSmall allows", content: nested(smallLevels), passesSmall: true},
		{name: "too deep for both", content: nested(smallLevels + 1)},
		{name: "a key of many parts", content: strings.Repeat("a.", smallLevels+1) + "a = 1"},
		{name: "braces in a string", content: `a = "` + strings.Repeat("{", smallLevels+1) + `"`, passes: true},
	} {
		if err := Check([]byte(test.content)); (err == nil) != test.passes {
			t.Errorf("%s: Check gives %v", test.name, err)
		}
		if err := CheckSmall([]byte(test.content), smallLevels); (err == nil) != test.passesSmall {
			t.Errorf("%s: CheckSmall gives %v", test.name, err)
		}
	}
}
