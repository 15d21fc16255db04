package python

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/roscope/roscope/app/internal/safefile"
)

const (
	packageName = "roscope"
	// programFile has the path of the program that wrote the package, and marks the folder as its own.
	programFile = "program.txt"
)

// Install writes the package roscope into a folder, with the path of the running program, and returns
// the package's path. It replaces the files of an earlier Install, and refuses anything else of that name.
func Install(folder string) (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	target := filepath.Join(folder, packageName)
	_, errTarget := os.Lstat(target)
	if _, err := os.Stat(filepath.Join(target, programFile)); err != nil && errTarget == nil {
		return "", fmt.Errorf("the Python module must be named %s, and something else has that name; choose another folder", target)
	}
	if err := os.MkdirAll(target, 0o777); err != nil {
		return "", err
	}
	write := func(name string, text []byte) error {
		return safefile.Write(filepath.Join(target, name), func(w io.Writer) error {
			_, err := w.Write(text)
			return err
		})
	}
	if err := write(programFile, []byte(program+"\n")); err != nil {
		return "", err
	}
	entries, _ := Files.ReadDir(packageName) // they are embedded
	for _, entry := range entries {
		text, _ := Files.ReadFile(packageName + "/" + entry.Name())
		if err := write(entry.Name(), text); err != nil {
			return "", err
		}
	}
	return target, nil
}
