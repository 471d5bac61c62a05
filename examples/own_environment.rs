//! The bounded actor-critic on an environment of your own: `cargo run --release --example own_environment`.

use bounded_actor_critic::{BoundedActorCritic, Environment, Error, Transition};

/// A taxi at a rank. A short ride pays 8 and is back in 2 minutes; the airport pays 30, but
/// strands the taxi there, and the way back takes as long and pays nothing.
struct Taxi {
    at_airport: bool,
}

impl Environment for Taxi {
    fn actions(&self) -> usize {
        2
    }

    fn available(&self, state: usize) -> usize {
        if state == 0 { 2 } else { 1 }
    }

    fn state(&self) -> usize {
        usize::from(self.at_airport)
    }

    fn step(&mut self, action: usize) -> Transition {
        let (at_airport, fare, minutes) = match (self.at_airport, action) {
            (true, _) => (false, 0.0, 10.0),
            (false, 0) => (true, 30.0, 10.0),
            (false, _) => (false, 8.0, 2.0),
        };
        self.at_airport = at_airport;
        Transition::new(self.state(), fare).lasting(minutes)
    }
}

fn main() -> Result<(), Error> {
    let learner = BoundedActorCritic::average_reward().temperature(0.2)?.iterations(100_000).seed(1);
    let learnt = learner.train(Taxi { at_airport: false })?;
    println!("At the rank, take {}.", ["the airport run", "the short ride"][learnt.policy()[0]]);
    println!("While exploring, it earned {:.2} a minute.", learnt.gain().unwrap_or_default());
    Ok(())
}
