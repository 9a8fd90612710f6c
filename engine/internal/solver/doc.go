// Package solver makes the switches of a model, in the order of its rules.
package solver
