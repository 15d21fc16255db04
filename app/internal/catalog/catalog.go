// Package catalog lists the built-in methods and simulators.
package catalog

import "github.com/roscope/roscope/app/internal/method"

// All returns the methods, the default first.
func All() []*method.Method { return method.All() }

// Default returns the method that a new case has.
func Default() *method.Method { return All()[0] }

// Find returns the method of that name. Its error lists the names that there are.
func Find(name string) (*method.Method, error) { return method.Find(name) }

// Simulators returns all simulators, the default first.
func Simulators() []*method.Simulator { return method.Simulators() }

// FindSimulator returns the simulator of that name. Its error lists the names that there are.
func FindSimulator(name string) (*method.Simulator, error) { return method.FindSimulator(name) }

// Quality returns the method that reviews the compressions, which every report includes.
func Quality() *method.Method { return method.Quality() }
