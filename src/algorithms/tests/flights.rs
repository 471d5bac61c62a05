use super::{algorithm, overflow, revenue, run};
use crate::algorithms::booking::accept_all::AcceptAll;
use crate::algorithms::booking::afterstate;
use crate::algorithms::booking::bid_price::{BidPrice, BidPricePolicy, average_over_cancellations};
use crate::algorithms::booking::booking_limits::{LimitPolicy, Nesting};
use crate::algorithms::booking::checkpoints::{self, CheckpointPolicy};
use crate::algorithms::booking::emsr::{Distribution, Emsr, EmsrA, EmsrB, Overbooking};
use crate::algorithms::booking::live_bookings::{LiveBookings, odds};
use crate::algorithms::booking::upper_bound::Bound;
use crate::algorithms::tabular::action_values::ActionValues;
use crate::algorithms::tabular::actor_critic::ActorCritic;
use crate::algorithms::tabular::actors::bounded::Bounded;
use crate::algorithms::tabular::q_learning::QLearning;
use crate::numerics::draws::Draws;
use crate::problems::Problem;
use crate::problems::flight::Airline;
use crate::problems::flight::curve::Curve;
use crate::problems::flight::drawing::{Flight, FlightSource, SHOWS};
use crate::problems::flight::features::{Features, TablePolicies};
use crate::problems::flight::policy::{Policy, PolicyBatch, Request};
use crate::problems::flight::simulation::{Flights, TrainingFlights};
use crate::problems::stop::Stop;
use crate::problems::tests::{assert_near, draw, paper_flight, random_flight, steady, stream, uneven_flight};
use serde_json::json;
use statrs::distribution::{Discrete, Poisson};

fn simple(capacity: usize, fares: &[f64], demand: &[f64], bumping_cost: f64) -> Airline {
    let zeros = vec![0.0; fares.len()];
    steady(capacity, 1.0, [fares.to_vec(), zeros.clone(), demand.to_vec(), zeros], bumping_cost)
}

fn accept_all_exactly(Airline { terms, demand, .. }: &Airline) -> f64 {
    let by_class = |term: &dyn Fn(usize, f64) -> f64| {
        (0..terms.classes()).map(|c| demand.mean[c] * term(c, demand.cancels[c].at(0.0))).sum::<f64>()
    };
    let cash = by_class(&|class, q| (1.0 - q) * terms.fares[class] + q * terms.fees[class]);
    (cash - terms.bumping_cost * overflow(by_class(&|_, q| 1.0 - q), terms.capacity)) / terms.horizon
}

#[test]
fn accepting_everyone_earns_its_closed_form() {
    assert_near(accept_all_exactly(&paper_flight()), 153.4443, 1e-4);
    for airline in
        (0..12).map(|seed| random_flight(seed, 300.0)).chain([paper_flight(), simple(1, &[9.0], &[0.3], 20.0)])
    {
        let (found, error) = revenue(&run::<AcceptAll>(&Problem::Airline(airline.clone()), json!({}), &[1], 500)[0]);
        assert_near(found, accept_all_exactly(&airline), 4.5 * error);
    }
}

fn emsr<const POOLED: bool>(distribution: Distribution, overbooking: Overbooking) -> Emsr<POOLED> {
    Emsr { distribution, overbooking, nesting: Nesting::Standard, checkpoints: None }
}

#[test]
fn normal_emsr_gives_the_textbook_protections() {
    // Talluri and van Ryzin (2004), highest fare class first.
    let mut airline = simple(100, &[1050.0, 567.0, 534.0, 520.0], &[17.3, 45.1, 39.6, 34.0], 0.0);
    airline.demand.sd = Some(vec![5.8, 15.0, 13.2, 11.3]);
    let a = emsr::<false>(Distribution::Normal, Overbooking::None).protections(&airline);
    let b = emsr::<true>(Distribution::Normal, Overbooking::None).protections(&airline);
    let expected = [0.0, 16.72, 38.72, 55.68, 0.0, 16.72, 50.94, 83.15];
    a.iter().chain(&b).zip(expected).for_each(|(&found, expected)| assert_near(found, expected, 0.005));
}

#[test]
fn poisson_protections_are_the_quantile_even_at_the_edges() {
    for (cheap, mean) in [(50.0, 10.0), (99.99, 10.0), (0.01, 10.0), (50.0, 0.001), (1.0, 0.2), (30.0, 900.0)] {
        let poisson = Poisson::new(mean).unwrap();
        let sums = (0..).scan(0.0, |sum, n| Some(*sum + poisson.pmf(n)).inspect(|next| *sum = *next));
        let quantile = sums.take_while(|&sum| sum < 1.0 - cheap / 100.0).count() as f64;
        let airline = simple(50, &[cheap, 100.0], &[5.0, mean], 0.0);
        assert_eq!(emsr::<true>(Distribution::Poisson, Overbooking::None).protections(&airline), [quantile, 0.0]);
    }
}

#[test]
fn emsr_copes_with_any_order_equal_fares_one_class_and_no_demand_or_spread() {
    let limits = |airline: &Airline, distribution, overbooking| {
        let emsr = emsr::<true>(distribution, overbooking);
        emsr.limits(airline, &emsr.protections(airline))
    };
    let plain = |fares: &[f64], demand: &[f64]| {
        limits(&simple(20, fares, demand, 0.0), Distribution::Poisson, Overbooking::DemandWeighted)
    };
    assert_eq!(plain(&[50.0, 100.0], &[30.0, 10.0]), [10, 20]);
    assert_eq!(plain(&[100.0, 50.0, 50.0], &[10.0, 30.0, 1.0]), [20, 10, 10]);
    assert_eq!(plain(&[50.0, 50.0], &[30.0, 10.0]), [20, 20]);
    assert_eq!(plain(&[50.0], &[30.0]), [20]);
    assert_eq!(plain(&[50.0, 100.0], &[0.0, 0.0]), [20, 20]);
    assert_eq!(plain(&[50.0, 100.0], &[9.0, 500.0]), [0, 20]);
    let mut airline = simple(100, &[50.0, 400.0], &[30.0, 10.0], 0.0);
    (airline.demand.sd, airline.demand.cancels) = (Some(vec![0.0; 2]), [0.1, 0.3].map(Curve::flat).to_vec());
    let with = |overbooking| limits(&airline, Distribution::Normal, overbooking);
    assert_eq!(
        [Overbooking::None, Overbooking::ClassMean, Overbooking::DemandWeighted].map(with),
        [[90, 100], [115, 125], [107, 117]]
    );
}

#[test]
fn the_three_nestings_answer_as_worked_by_hand() {
    // Limits of 2 on the cheap class, which is listed second, and 3 on the higher fare.
    let answers = |nesting| {
        let mut policy = LimitPolicy::new(&[200.0, 100.0], &[3, 2], nesting);
        let mut decide = |class| u8::from(policy.decide(Request { number: 0, class, remaining: 1.0 }));
        let before = [0, 0, 1, 1, 1, 0].map(&mut decide);
        policy.cancelled(Request { number: 0, class: 1, remaining: 1.0 });
        (before, policy.decide(Request { number: 0, class: 0, remaining: 1.0 }))
    };
    assert_eq!(answers(Nesting::Standard), ([1, 1, 1, 0, 0, 0], true));
    assert_eq!(answers(Nesting::CheaperClasses), ([1, 1, 1, 1, 0, 0], false));
    assert_eq!(answers(Nesting::OwnClass), ([1, 1, 1, 1, 0, 1], false));
}

#[test]
fn without_cancellations_the_bound_is_the_optimum() {
    // One class, and bumping that costs more than the fare: first come, first served.
    assert_near(Bound::solve(&simple(5, &[10.0], &[6.0], 30.0)).revenue, 10.0 * (6.0 - overflow(6.0, 5)), 1e-4);
    // A decision process in tiny periods with at most one request each, and no cap on bookings.
    for (capacity, bumping_cost) in [(1, 500.0), (3, 120.0), (4, 20.0)] {
        let (fares, demand, periods) = ([40.0, 100.0, 250.0], [4.0, 2.0, 0.7], 100_000);
        let mut values: Vec<f64> =
            (0..40).map(|sold: usize| -bumping_cost * sold.saturating_sub(capacity) as f64).collect();
        for _ in 0..periods {
            for sold in 0..39 {
                let (stay, sell) = (values[sold], values[sold + 1]);
                values[sold] += fares
                    .iter()
                    .zip(demand)
                    .map(|(fare, mean)| mean / f64::from(periods) * ((fare + sell).max(stay) - stay))
                    .sum::<f64>();
            }
        }
        assert_near(
            Bound::solve(&simple(capacity, &fares, &demand, bumping_cost)).revenue,
            values[0],
            1e-4 * values[0],
        );
    }
}

#[test]
fn on_random_flights_nothing_beats_the_bound_and_the_afterstate_learner_keeps_up_with_bid_prices() {
    for seed in 0..10 {
        let airline = random_flight(100 + seed, 150.0);
        let (bound, problem) = (Bound::solve(&airline).revenue / airline.terms.horizon, Problem::Airline(airline));
        let short = json!({"training_flights": 200});
        let learnt = run::<afterstate::Settings>(&problem, json!({}), &[1, 2, 3], 100);
        let bid_price = run::<BidPrice>(&problem, json!({}), &[1], 100);
        let others = [
            run::<AcceptAll>(&problem, json!({}), &[1], 100),
            run::<EmsrA>(&problem, json!({}), &[1], 100),
            run::<EmsrB>(&problem, json!({}), &[1], 100),
            run::<ActorCritic<Bounded>>(&problem, short.clone(), &[1], 100),
            run::<ActionValues<QLearning>>(&problem, short, &[1], 100),
        ];
        for (found, error) in others.iter().chain([&learnt, &bid_price]).flatten().map(|measures| revenue(measures)) {
            assert!(found <= bound + 4.0 * error, "flight {seed}: {found} beats the bound {bound}");
        }
        assert!(revenue(&bid_price[0]).0 >= 0.96 * bound);
        assert!(learnt.iter().all(|measures| revenue(measures).0 >= 0.985 * revenue(&bid_price[0]).0), "flight {seed}");
    }
}

#[test]
fn degenerate_flights_earn_what_they_must() {
    let each = |airline: Airline| {
        let problem = Problem::Airline(airline);
        let all = [
            run::<AcceptAll>(&problem, json!({}), &[1], 50),
            run::<BidPrice>(&problem, json!({}), &[1], 50),
            run::<afterstate::Settings>(&problem, json!({}), &[1], 50),
            run::<ActorCritic<Bounded>>(&problem, json!({}), &[1], 50),
            run::<ActionValues<QLearning>>(&problem, json!({}), &[1], 50),
        ];
        all.map(|runs| revenue(&runs[0]).0)
    };
    assert_eq!(each(simple(10, &[50.0, 80.0], &[0.0, 0.0], 100.0)), [0.0; 5]);
    // With seats to spare, or bumping cheaper than any fare, accepting everyone is optimal.
    for airline in [simple(200, &[50.0, 80.0], &[3.0, 1.0], 100.0), simple(5, &[50.0, 80.0], &[30.0, 10.0], 20.0)] {
        assert_near(Bound::solve(&airline).revenue, accept_all_exactly(&airline), 0.02);
        let [everyone, bid_price, afterstate, ..] = each(airline);
        assert_eq!([bid_price, afterstate], [everyone; 2]);
    }
    // With demand far above capacity, every seat goes at the top fare.
    let [_, bid_price, afterstate, ..] = each(simple(3, &[50.0, 80.0], &[200.0, 100.0], 1e9));
    assert!(bid_price > 239.5 && afterstate > 238.0, "{bid_price} and {afterstate}");
}

#[test]
fn shows_follow_the_stated_probability_and_their_average_is_near_the_exact_one() {
    let (mut live, mut exact, mut chances) = (LiveBookings::default(), vec![1.0], Vec::new());
    for number in 0..80 {
        let (booked, q) = (number as f64 / 100.0, [0.1, 0.2, 0.4][number % 3]);
        live.answer(Request { number, class: 0, remaining: (1.0 - booked) as f32 }, odds(q), 1.0, true);
        let p = *chances.push_mut((1.0 - q) / (1.0 - q * (0.8 - booked) / (1.0 - booked)));
        exact = (0..=exact.len())
            .map(|k| exact.get(k).unwrap_or(&0.0) * p + k.checked_sub(1).map_or(0.0, |j| exact[j]) * (1.0 - p))
            .collect();
    }
    let (shows, variance) = live.shows(0.2);
    assert_near(shows.into(), chances.iter().sum(), 1e-3);
    assert_near(variance.into(), chances.iter().map(|p| p * (1.0 - p)).sum(), 1e-3);
    for threshold in 0..25 {
        let found = average_over_cancellations(80.0 - f64::from(shows), variance.into(), |k| f64::from(k <= threshold));
        assert_near(found, exact[..=threshold].iter().sum(), 0.005);
    }
}

/// `flight` up to and including request `last`, and the rest of its story from `other`.
fn with_another_future(flight: &Flight, other: &Flight, last: usize) -> Flight {
    let later: Vec<usize> = (0..other.time.len()).filter(|&n| other.time[n] > flight.time[last]).collect();
    let count = (last + 1 + later.len()) as u32;
    let mut changed =
        Flight { time: flight.time[..=last].to_vec(), class: flight.class[..=last].to_vec(), ..Flight::default() };
    changed.time.extend(later.iter().map(|&n| other.time[n]));
    changed.class.extend(later.iter().map(|&n| other.class[n]));
    // What has been cancelled stays so. Everyone who would have simulated now cancels, and the reverse.
    let fate = |n: usize| match flight.cancels_before.get(n).filter(|_| n <= last) {
        Some(&SHOWS) => (last as u32 + 1 + n as u32 % 5).min(count),
        Some(&before) if before as usize <= last => before,
        _ => SHOWS,
    };
    changed.cancels_before = (0..count as usize).map(fate).collect();
    changed.cancelling = (0..count).filter(|&n| changed.cancels_before[n as usize] != SHOWS).collect();
    changed.staying_away = (0..count).filter(|&n| n % 3 == 0 && changed.cancels_before[n as usize] == SHOWS).collect();
    changed
}

#[test]
fn no_decision_depends_on_what_happens_after_it() {
    fn check(airline: &Airline, batch: &mut (impl PolicyBatch + ?Sized)) {
        let mut answers = |flight: &Flight| {
            let (mut flights, mut answers) = (Flights::default(), Vec::new());
            flights.push(flight);
            flights.simulate(&airline.terms, batch, &mut [], &mut answers);
            answers.iter().map(|lanes| lanes[0] != 0).collect::<Vec<bool>>()
        };
        for (n, pair) in draw(airline, 8, 60).windows(2).enumerate() {
            let last = pair[0].time.len() * (n % 9 + 1) / 10;
            assert_eq!(answers(&pair[0])[..=last], answers(&with_another_future(&pair[0], &pair[1], last))[..=last]);
        }
    }
    for airline in [paper_flight(), uneven_flight(3)] {
        let limits: Vec<usize> = (0..airline.terms.classes()).map(|class| 40 + 15 * class).collect();
        check(&airline, &mut [AcceptAll {}][..]);
        check(&airline, &mut [BidPricePolicy::new(&airline)][..]);
        for nesting in [Nesting::Standard, Nesting::CheaperClasses, Nesting::OwnClass] {
            check(&airline, &mut [LimitPolicy::new(&airline.terms.fares, &limits, nesting)][..]);
        }
        let solved = checkpoints::solve(&airline, 4, |forecast| forecast.mean.clone());
        check(&airline, &mut [CheckpointPolicy::new(&airline, solved, true)][..]);
        let features = Features::new(airline.terms.fares.iter().map(|fare| fare / 1400.0).collect(), 3);
        let table = (0..200).map(|state| usize::from(state % 7 == 0)).collect();
        check(&airline, &mut TablePolicies::new(&features, &[table], 0));
        let learner: afterstate::Settings =
            algorithm(&Problem::Airline(airline.clone()), json!({"training_flights": 50}));
        check(
            &airline,
            &mut [learner
                .learn(&airline.terms, training_flights(&airline), Draws::new(stream(2)), &Stop::default())
                .policy][..],
        );
    }
}

#[test]
fn the_afterstate_learner_estimates_the_rates_that_it_is_not_told() {
    for airline in [paper_flight(), uneven_flight(3)] {
        let learner: afterstate::Settings = algorithm(&Problem::Airline(airline.clone()), json!({}));
        let policy =
            learner.learn(&airline.terms, training_flights(&airline), Draws::new(stream(2)), &Stop::default()).policy;
        let node = policy.clock.buckets() / 2;
        let time = f32::midpoint(policy.clock.time(node), policy.clock.time(node + 1));
        for class in 1..airline.terms.classes() {
            let (estimate, q) = (policy.cancellations.of(class, node), airline.demand.cancels[class].at(time.into()));
            assert_ne!(estimate.odds, odds(q));
            assert_near(f64::from(estimate.odds / (1.0 + estimate.odds)), q, 0.04);
            assert_near(
                1.0 - f64::from(estimate.remains) * policy.cancellations.shared.0,
                airline.demand.no_shows[class],
                0.015,
            );
        }
    }
}

fn training_flights(airline: &Airline) -> TrainingFlights<'_> {
    TrainingFlights::new(&airline.terms, FlightSource::new(&airline.demand, stream(1)))
}
