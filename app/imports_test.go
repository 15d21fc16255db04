package app

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	module   = "github.com/roscope/roscope/"
	internal = "app/internal/"
)

// floors lists the packages of app/internal from the ground up, as docs/architecture.md
// draws them. Each, with the packages under it, may import only its own floor and those below.
var floors = [][]string{
	{"param", "figure", "table", "job", "memory", "safefile", "fileset", "tomlfile", "trust"},
	{"method", "formula"},
	{"catalog"},
	{"script"},
	{"cases"},
	{"casefile", "preset", "recovery", "cmdline", "score", "scene", "shocks"},
	{"study", "summary", "lesson", "report"},
	{"workspace", "inspection"},
	{"cli", "ui"},
}

// within reports whether a package is one of some folders, or lies under one.
func within(pkg string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(pkg+"/", folder+"/") })
}

// childOf returns the folder directly under parent that a package lies in, or "".
func childOf(parent, pkg string) string {
	rest, under := strings.CutPrefix(pkg, parent+"/")
	if !under {
		return ""
	}
	child, _, _ := strings.Cut(rest, "/")
	return child
}

func floorOf(pkg string) int {
	return slices.IndexFunc(floors, func(floor []string) bool { return within(pkg, floor...) })
}

// brokenRule returns the rule that forbids one package to import another, or "".
// The module's own packages are given by their folders.
func brokenRule(from, to string, inTest bool) string {
	switch {
	case within(from, "dsp", "internal") && within(to, "fyne.io", "C", "app", "widgets", "assets"):
		return "dsp and internal know no Fyne, no cgo and no application"
	case within(from, "widgets") && within(to, "app", "dsp"):
		return "widgets knows no CPR"
	case within(from, "app") && !within(from, internal+"ui") && within(to, "fyne.io", "widgets"):
		return "only ui knows Fyne"
	case strings.HasPrefix(from, internal) && strings.HasPrefix(to, internal):
		return brokenInternalRule(strings.TrimPrefix(from, internal), strings.TrimPrefix(to, internal), inTest)
	}
	return ""
}

func brokenInternalRule(from, to string, inTest bool) string {
	otherMethod := childOf("catalog", to)
	otherPanel := childOf("ui/panel", to)
	switch {
	case within(to, "ui") && !within(from, "ui"), within(to, "cli") && !within(from, "cli"):
		return "the window and the commands are known only to app"
	case inTest:
		return "" // a test may put together whatever it needs
	case floorOf(from) < 0:
		return "a new package needs a place in floors, and in docs/architecture.md"
	case floorOf(to) > floorOf(from):
		return "a package imports only its own floor and those below"
	case strings.HasSuffix(to, "test") && !strings.HasSuffix(from, "test"):
		return "test helpers are for tests"
	case otherMethod != "" && otherMethod != "internal" && from != "catalog" && childOf("catalog", from) != otherMethod:
		return "a method's folder is known only to the catalog's list"
	case otherPanel != "" && from != "ui" && childOf("ui/panel", from) != otherPanel:
		return "a panel is known only to the window's list"
	case within(from, "ui/kit", "ui/action") && floorOf(to) > 0 && !within(to, "report", "ui/locale"):
		return "kit and action know no case and no panel"
	case from == "ui/panel" && within(to, "ui/part"):
		return "the host knows no part"
	}
	return ""
}

func TestImportsKeepTheRules(t *testing.T) {
	checked := 0
	err := filepath.WalkDir("..", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		name := strings.TrimPrefix(filepath.ToSlash(file), "../")
		for _, spec := range parsed.Imports {
			imported := strings.TrimPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if rule := brokenRule(path.Dir(name), imported, strings.HasSuffix(name, "_test.go")); rule != "" {
				t.Errorf("%s imports %s, but %s", name, imported, rule)
			}
			if strings.HasPrefix(name, internal) && strings.HasPrefix(imported, internal) {
				checked++
			}
		}
		return nil
	})
	if err != nil || checked < 100 {
		t.Errorf("%d imports within app/internal were checked; error %v", checked, err)
	}
}

func TestEachRuleRefusesSomething(t *testing.T) {
	for _, c := range [][2]string{
		{"dsp/pulse", "fyne.io/fyne/v2"},
		{"widgets", "dsp/signal"},
		{internal + "workspace", "widgets"},
		{internal + "cli", internal + "ui/kit"},
		{internal + "newcomer", internal + "param"},
		{internal + "method", internal + "catalog"},
		{internal + "cases", internal + "casefile"},
		{internal + "workspace", internal + "cases/casetest"},
		{internal + "catalog/motion", internal + "catalog/pulse"},
		{internal + "report", internal + "catalog/pulse"},
		{internal + "ui/panel/tune", internal + "ui/panel/events"},
		{internal + "ui/part/saving", internal + "ui/panel/files"},
		{internal + "ui/kit", internal + "workspace"},
		{internal + "ui/panel", internal + "ui/part/saving"},
	} {
		if brokenRule(c[0], c[1], false) == "" {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
}
