import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def problem():
    return {
        "kind": "airline",
        "capacity": 20,
        "horizon": 30,
        "fares": [80, 200],
        "mean_demand": [25, 8],
        "booking_curves": [{15: 0.8}, {5: 0.4}],
        "cancellation_probabilities": [{0: 0.05, 30: 0.3}, 0.2],
        "cancellation_fees": [30, 0],
        "no_show_probabilities": 0.1,
        "no_show_refunds": [20, "full"],
        "bumping_cost": 300,
    }


@pytest.fixture
def experiment(problem):
    methods = {"all": {"algorithm": "accept-all"}, "limits": {"algorithm": "booking-limits", "limits": [12, 23]}}
    return {"problem": problem, "evaluation": {"replications": 30, "validation_flights": 50}, "methods": methods}
