// Package examples holds the example scripts, which the command examples writes out.
package examples

import "embed"

// Files has the scripts. Those for Octave lie in a folder, as Go would take them for Objective-C beside this file.
//
//go:embed *.py octave/*.m
var Files embed.FS
