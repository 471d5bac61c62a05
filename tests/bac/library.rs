use bounded_actor_critic::{BoundedActorCritic, Environment, Mdp, ModelBased, Transition, emsr_b_limits};

/// One state, in which the second action pays this and the first nothing.
struct Lever(f64);

impl Environment for Lever {
    fn actions(&self) -> usize {
        2
    }

    fn state(&self) -> usize {
        0
    }

    fn step(&mut self, action: usize) -> Transition {
        Transition::new(0, [0.0, self.0][action]).lasting(2.0)
    }
}

#[test]
fn the_learner_finds_the_closed_forms_of_a_lever() {
    let discounted = BoundedActorCritic::discounted(0.5)
        .unwrap()
        .step_sizes("0.1", "10/(10+k)")
        .unwrap()
        .train(Lever(20.0))
        .unwrap();
    assert_eq!((discounted.policy(), discounted.gain()), (&[1][..], None));
    assert!((discounted.values()[0] - 40.0).abs() < 0.2 && discounted.actor()[0][1].abs() < 0.2);
    assert!((BoundedActorCritic::average_reward().train(Lever(20.0)).unwrap().gain().unwrap() - 10.0).abs() < 0.1);
}

#[test]
fn the_model_based_learner_finds_them_exactly() {
    let discounted = ModelBased::discounted(0.5).unwrap().iterations(100).train(Lever(20.0)).unwrap();
    assert!(discounted.policy() == [1] && (discounted.values()[0] - 40.0).abs() < 1e-6);
    assert!((ModelBased::average_reward().train(Lever(20.0)).unwrap().gain().unwrap() - 10.0).abs() < 1e-6);
    assert!(ModelBased::average_reward().train(Lever(f64::NAN)).unwrap_err().to_string().contains("not finite"));
}

#[test]
fn the_exact_methods_give_the_textbook_answers() {
    let mdp = Mdp::new(
        &[vec![vec![0.5, 0.5], vec![0.0, 1.0]], vec![vec![0.0, 1.0]; 2]],
        &[vec![5.0, -1.0], vec![10.0, -1.0]],
        Some(0.95),
    );
    let optimum = mdp.unwrap().solve(1e-9).unwrap();
    assert!(
        optimum.policy == [0, 0]
            && (optimum.values[0] + 60.0 / 7.0).abs() < 1e-9
            && (optimum.values[1] + 20.0).abs() < 1e-9
    );
    let limits =
        emsr_b_limits(100, &[1050.0, 567.0, 534.0, 520.0], &[17.3, 45.1, 39.6, 34.0], Some(&[5.8, 15.0, 13.2, 11.3]));
    assert_eq!(limits.unwrap(), [100, 83, 49, 17]);
}

#[test]
fn bad_arguments_and_environments_are_errors() {
    assert!(BoundedActorCritic::discounted(1.5).unwrap_err().to_string().starts_with("discount"));
    assert!(
        BoundedActorCritic::average_reward().train(Lever(f64::NAN)).unwrap_err().to_string().contains("not finite")
    );
    assert!(Mdp::new(&[vec![vec![0.9]]], &[vec![1.0]], None).unwrap_err().to_string().contains("sums to 0.9"));
    assert!(emsr_b_limits(10, &[1.0, 2.0], &[1.0], None).is_err());
}

#[test]
fn a_list_of_transitions_may_leave_out_actions_and_states() {
    // State 0 has only action 2, state 1 stops for 3 or stays for 1 a step, and state 2 is not listed.
    let listed = [(0, 2, 1, 1.0, 4.0), (1, 0, 2, 1.0, 3.0), (1, 1, 1, 1.0, 1.0)];
    let optimum = Mdp::from_transitions(3, listed, Some(0.8)).unwrap().solve(1e-9).unwrap();
    assert_eq!(optimum.policy, [2, 1, 0]);
    assert!(optimum.values.iter().zip([8.0, 5.0, 0.0]).all(|(found, exact)| (found - exact).abs() < 1e-9));
    assert!(Mdp::from_transitions(2, listed, None).unwrap_err().to_string().contains("give states below 2"));
}
