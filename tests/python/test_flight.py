import pickle

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import bounded_actor_critic as bac


def episode(env, act, seed=None):
    observations, cash, terminated = [env.reset(seed=seed)[0]], 0.0, False
    while not terminated:
        observation, reward, terminated, truncated, _ = env.step(act(observations[-1]))
        assert not truncated
        observations.append(observation)
        cash += reward
    return np.array(observations), cash


@pytest.mark.parametrize("demand", [[25, 8], [0.01, 0], [0, 0]])
def test_check_env_passes_without_a_warning(problem, demand):
    check_env(gymnasium.make("bac/Flight-v0", problem=problem | {"mean_demand": demand}).unwrapped)


def test_the_papers_flights_go_by_name():
    check_env(gymnasium.make("bac/Flight-v0").unwrapped)
    assert gymnasium.make("bac/Flight-v0", problem="six-fare/case-10").observation_space.shape == (13,)
    assert pickle.loads(pickle.dumps(bac.FlightEnv("case-3"))).observation_space.shape == (9,)
    with pytest.raises(bac.Error, match="case-10"):
        gymnasium.make("bac/Flight-v0", problem="four-fare/case-100")
    with pytest.raises(bac.Error, match="such as four-fare/case-1"):
        gymnasium.make("bac/Flight-v0", problem="paper")


@pytest.mark.parametrize("demand", [[25, 8], [0.5, 0.2]], ids=["busy", "half are empty"])
def test_accepting_everyone_earns_what_accept_all_does(experiment, demand):
    experiment["problem"]["mean_demand"] = demand
    revenue = bac.run(experiment).summary["cases"][0]["methods"][0]["revenue"]
    env = gymnasium.make("bac/Flight-v0", problem=experiment["problem"])
    env.reset(seed=1)
    cash = np.array([episode(env, lambda _: 1)[1] for _ in range(6000)]) / 30
    assert abs(cash.mean() - revenue["mean"]) < 4 * np.hypot(cash.std() / 6000**0.5, revenue["half"] / 2)


def test_observations_and_rewards_are_as_stated():
    problem = {"capacity": 4, "horizon": 9, "fares": [50, 90], "mean_demand": [6, 6], "bumping_cost": 200}
    observations, cash = episode(bac.FlightEnv(problem), lambda row: int(row[1]), seed=3)
    dear = observations[:, 1]
    assert (observations[:-1, :2].sum(axis=1) == 1).all() and (np.diff(observations[:, 2]) < 0).all()
    assert observations[1:, 4].tolist() == (np.cumsum(dear)[:-1] / 4).tolist() and not observations[:, 3].any()
    assert cash == 90 * dear.sum() - 200 * max(0, dear.sum() - 4) and not observations[-1, :3].any()


def test_a_seed_fixes_the_flights_whatever_the_actions_and_none_is_a_test_flight(experiment):
    env, tested = bac.FlightEnv(experiment["problem"]), set()
    flights = [[episode(env, act, seed)[0][:, :3].tolist() for seed in (0, None)] for act in (lambda _: 0, lambda _: 1)]
    assert flights[0] == flights[1] and flights[0][0] != flights[0][1]

    def noting(rows):
        tested.update(rows[:, 2].tolist())
        return np.zeros(len(rows))

    bac.run(experiment, policies={"noting": noting}, overrides={"evaluation.replications": 2})
    for seed in range(4):
        assert not tested.issuperset(episode(env, lambda _: 0, seed)[0][:-1, 2].tolist())


@pytest.mark.parametrize("demand", [[25, 8], [0.5, 0.2]])
def test_the_vector_form_is_gymnasiums_own_vector_of_single_ones(problem, demand):
    problem["mean_demand"] = demand
    ours, theirs = (gymnasium.make_vec("bac/Flight-v0", 5, mode, problem=problem) for mode in (None, "sync"))
    assert isinstance(ours, bac.FlightVectorEnv)
    assert ours.metadata["autoreset_mode"] == theirs.metadata["autoreset_mode"]
    np.testing.assert_equal(ours.reset(seed=7), theirs.reset(seed=7))
    for actions in np.random.default_rng(0).integers(2, size=(300, 5)):
        stepped = ours.step(actions)
        np.testing.assert_equal(stepped, theirs.step(actions))
        assert stepped[0] in ours.observation_space
    mask = np.array([True, False, False, True, False])
    np.testing.assert_equal(*(envs.reset(options={"reset_mask": mask}) for envs in (ours, theirs)))


def test_a_wrong_action_is_refused(problem):
    env, envs = bac.FlightEnv(problem), bac.FlightVectorEnv(3, problem)
    for step in (lambda: env.step(1), lambda: envs.step([1, 1, 1])):
        with pytest.raises(bac.Error, match="call `reset`"):
            step()
    env.reset(seed=0), envs.reset(seed=0)
    for action in (2, -1, 0.5, None, [1, 1], 2**70):
        with pytest.raises(bac.Error, match="no action"):
            env.step(action)
    for actions in ([1, 1], [0, 1, 2], [0.5, 1, 1]):
        with pytest.raises(bac.Error, match="1 to accept"):
            envs.step(actions)
    assert all(env.step(action)[1] > 0 for action in (np.int8(1), np.array(1), np.True_))
