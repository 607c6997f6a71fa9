"""Print the optimum of each LP or MPS file: optimum.py scip|cplex FILE..."""

import importlib
import sys


def scip(path: str) -> float:
    """Solve a file with SCIP."""
    model = importlib.import_module("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(path)
    model.optimize()
    return float(model.getObjVal())


def cplex(path: str) -> float:
    """Solve a file with CPLEX."""
    model = importlib.import_module("cplex").Cplex()
    model.set_log_stream(None)
    model.set_results_stream(None)
    model.set_warning_stream(None)
    model.read(path)
    model.solve()
    return float(model.solution.get_objective_value())


if __name__ == "__main__":
    for name in sys.argv[2:]:
        print({"scip": scip, "cplex": cplex}[sys.argv[1]](name))
