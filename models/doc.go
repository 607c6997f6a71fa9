// Package models writes a dispersion problem as a mip.Model, one file for each
// formulation, and knows nothing of any one solver.
//
// LPA is the cutting-plane model of Spiers, Bui and Loxton with its callback.
// A Formulation is a model whose rows are all known beforehand.
package models
