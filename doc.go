// Package pdsp picks the p most diverse of n items and proves the choice
// optimal: the p-dispersion-sum, or max-sum diversity, problem.
//
// Describe the problem with package instance, or read it from a file with
// package instance/read, and call Solve. The default method needs neither a
// solver library nor cgo. The others, and linear side constraints, use HiGHS
// or GLPK, which are loaded at run time.
package pdsp
