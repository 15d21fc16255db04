// Package assets holds the files that are built into the program.
package assets

import "embed"

// Files holds icon.png, which is icon.svg at 256 pixels, and the lessons.
//
//go:embed icon.png lessons
var Files embed.FS
