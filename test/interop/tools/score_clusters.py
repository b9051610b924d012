"""Prints what ER-Evaluation makes of a reference and a prediction, shaped as `clusters --json`."""
import json
import sys

import er_evaluation as ee
import pandas

SCORES = ["pairwise_precision", "pairwise_recall", "pairwise_f", "cluster_precision",
          "cluster_recall", "cluster_f", "b_cubed_precision", "b_cubed_recall"]
METRICS = SCORES + ["b_cubed_f", "cluster_homogeneity", "cluster_completeness",
                    "cluster_v_measure", "rand_score", "adjusted_rand_score"]
ERRORS = ["error_indicator", "count_extra", "count_missing", "expected_extra", "expected_missing",
          "expected_relative_extra", "expected_relative_missing", "expected_size_difference"]


def read(path):
    return pandas.read_csv(path, dtype=str).set_index("record_id")["cluster_id"]


def score(reference, prediction):
    def estimate(name, weights):
        value, std = getattr(ee, name + "_estimator")(prediction, reference, weights)
        return {"value": value, "std": std}

    return {
        "metrics": {name: getattr(ee, name)(prediction, reference) for name in METRICS},
        "estimators": {
            weights: {name: estimate(name, weights) for name in SCORES}
            for weights in ["uniform", "cluster_size"]
        },
        "errors": {name: getattr(ee, name)(prediction, reference).to_dict() for name in ERRORS},
    }


print(json.dumps(score(read(sys.argv[1]), read(sys.argv[2]))))
