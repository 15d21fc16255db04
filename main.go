// Roscope is a desktop signal viewer for resuscitation research.
package main

import (
	"os"

	"github.com/roscope/roscope/app"
)

func main() { os.Exit(app.Main(os.Args[1:])) }
