//! The simulators, against closed forms and a ledger kept apart from them.

use super::batch::{Batch, Transitions};
use super::flight::curve::Curve;
use super::flight::drawing::{Flight, FlightSource, SHOWS, TICKS};
use super::flight::features::{Features, TablePolicies};
use super::flight::policy::{Policy, Request};
use super::flight::scoring::Sample;
use super::flight::simulation::{Flights, Totals};
use super::flight::training::{BookingProcesses, Interleaver};
use super::flight::{Airline, Demand, Refund, Terms};
use crate::numerics::math::ln_ratio;
use crate::numerics::random::{Purpose, Stream, Streams};
use crate::numerics::simd::{Kernel, Portable, Simd};
use crate::numerics::tape::Tape;
use crate::numerics::vector::vectorised_beside;
use rand::{Rng, SeedableRng};

pub fn stream(seed: u64) -> Stream {
    Streams::new(seed, "test").get(Purpose::Test, 1)
}

pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// A flight of the paper's kind.
pub fn steady(
    capacity: usize,
    horizon: f64,
    [fares, fees, mean, cancels]: [Vec<f64>; 4],
    bumping_cost: f64,
) -> Airline {
    let refunds = vec![Refund::Amount(0.0); fares.len()];
    let terms = Terms { capacity, horizon, fares, fees, refunds, bumping_cost };
    Airline { terms, demand: Demand::steady(mean, &cancels), history: None }
}

/// The paper's four-fare case 1.
pub fn paper_flight() -> Airline {
    let (fares, fees) = (vec![75.0, 200.0, 400.0, 550.0], vec![70.0, 50.0, 30.0, 10.0]);
    steady(100, 100.0, [fares, fees, vec![84.0, 35.0, 12.6, 8.4], vec![0.1, 0.2, 0.2, 0.4]], 200.0)
}

/// 2-10 classes in no order, 30 to `seats` seats, demand 0.8-2 times that, cancellations up to 0.4.
pub fn random_flight(seed: u64, seats: f64) -> Airline {
    let mut stream = stream(seed);
    let mut between = |low: f64, high: f64| low + (high - low) * stream.uniform();
    let (classes, capacity) = (between(2.0, 11.0) as usize, between(30.0, seats) as usize);
    let mut list = |low, high| (0..classes).map(|_| between(low, high)).collect::<Vec<f64>>();
    let (fares, fees, shares, cancels) = (list(50.0, 900.0), list(0.0, 50.0), list(0.05, 1.0), list(0.0, 0.4));
    let scale = capacity as f64 * between(0.8, 2.0) / shares.iter().sum::<f64>();
    let bumping_cost = between(0.0, 2.0) * fares.iter().copied().fold(0.0, f64::max);
    let mean = shares.iter().map(|share| share * scale).collect();
    steady(capacity, between(30.0, 365.0), [fares, fees, mean, cancels], bumping_cost)
}

/// 3-7 classes and 40-189 seats, with every curve and no-shows. Cheap classes come early, and bumping costs more than any fare.
pub fn uneven_flight(seed: u64) -> Airline {
    let mut stream = stream(seed);
    let mut between = |low: f64, high: f64| low + (high - low) * stream.uniform();
    let (classes, capacity) = (between(3.0, 8.0) as usize, between(40.0, 190.0) as usize);
    let mut list = |low, high| (0..classes).map(|_| between(low, high)).collect::<Vec<f64>>();
    let (mut fares, fees, mut shares) = (list(50.0, 600.0), list(0.0, 40.0), list(0.1, 1.0));
    fares.sort_by(f64::total_cmp);
    shares.sort_by(|a, b| b.total_cmp(a));
    let scale = capacity as f64 * between(1.2, 2.0) / shares.iter().sum::<f64>();
    let (mean, bumping_cost) =
        (shares.iter().map(|share| share * scale).collect(), between(1.1, 2.0) * fares[classes - 1]);
    let mut airline = steady(capacity, between(30.0, 365.0), [fares, fees, mean, vec![0.0; classes]], bumping_cost);
    let Airline { terms, demand, .. } = &mut airline;
    for class in 0..classes {
        let late = 0.1 + 0.7 * class as f64 / classes as f64 + between(0.0, 0.1);
        demand.to_come[class] = Curve::through([(0.0, 0.0), (0.1, 0.4 * late), (0.4, late), (1.0, 1.0)]);
        demand.cancels[class] = Curve::through([(0.0, between(0.0, 0.1)), (0.8, between(0.1, 0.5))]);
        demand.no_shows[class] = between(0.02, 0.12);
        terms.refunds[class] = if class % 2 == 0 { Refund::Amount(between(0.0, 50.0)) } else { Refund::Full };
    }
    demand.cancelled_by = Curve::through([(0.0, 0.0), (0.2, between(0.2, 0.6)), (1.0, 1.0)]);
    airline
}

/// Texts that match a pattern. As a strategy of its own, the pattern would be compiled again for each one.
pub fn texts(pattern: &str) -> impl proptest::strategy::Strategy<Value = String> {
    proptest::string::string_regex(pattern).unwrap()
}

pub fn draw(airline: &Airline, seed: u64, count: usize) -> Vec<Flight> {
    let (mut source, mut flight) = (FlightSource::new(&airline.demand, stream(seed)), Flight::default());
    let next = |_| {
        source.draw(&mut flight);
        flight.clone()
    };
    (0..count).map(next).collect()
}

/// The learner's view of one run's flights.
pub struct Process<'a>(pub BookingProcesses<'a>);

impl<'a> Process<'a> {
    /// Its tape goes on past those flights, as one that it shares may.
    pub fn new(airline: &'a Airline, features: &'a Features, flights: usize, stream: Stream) -> Self {
        let tape = Tape::new(Interleaver::new([FlightSource::new(&airline.demand, stream)], flights + 2), 3);
        Self(BookingProcesses::new(&airline.terms, features, flights, 1, tape))
    }

    pub fn step(&mut self, action: usize) -> Transitions {
        let mut transitions = Transitions::default();
        self.0.step::<Portable>(&std::array::from_fn(|_| action as u64), &mut transitions);
        transitions
    }
}

/// Answers by coin, and keeps the accounts from what it is told.
struct Bookkeeper<'a> {
    terms: &'a Terms,
    coin: Stream,
    cash: f64,
    held: Vec<usize>,
    answers: Vec<bool>,
}

impl Policy for Bookkeeper<'_> {
    fn open(&mut self) {
        self.cash -= self.terms.bumping_cost * self.held.len().saturating_sub(self.terms.capacity) as f64;
        self.held.clear();
    }

    fn decide(&mut self, request: Request) -> bool {
        let accept = *self.answers.push_mut(self.coin.uniform() < 0.85);
        if accept {
            self.cash += self.terms.fares[request.class];
            self.held.push(request.number);
        }
        accept
    }

    fn cancelled(&mut self, booking: Request) {
        let position = self.held.iter().position(|&number| number == booking.number);
        self.held.swap_remove(position.expect("only a live booking can be cancelled"));
        self.cash += self.terms.fees[booking.class] - self.terms.fares[booking.class];
    }
}

#[test]
fn cash_is_fares_less_refunds_plus_fees_less_bumping_in_both_simulators() {
    for seed in 0..40 {
        // Some flights span many blocks of requests, and of some most have no request.
        let mut airline = random_flight(seed, if seed % 4 == 0 { 1500.0 } else { 120.0 });
        if seed % 4 == 1 {
            let total = airline.demand.total();
            airline.demand.mean.iter_mut().for_each(|mean| *mean *= 0.5 / total);
        }
        let mut flights = Flights::default();
        for flight in draw(&airline, seed, 20) {
            flights.push(&flight);
        }
        let mut keeper =
            [Bookkeeper { terms: &airline.terms, coin: stream(99), cash: 0.0, held: vec![], answers: vec![] }];
        let mut totals = [Totals::default()];
        flights.simulate(&airline.terms, &mut keeper[..], &mut totals, &mut Vec::new());
        keeper[0].open();
        let tolerance = 1e-6 + 1e-10 * keeper[0].cash.abs();
        assert_near(totals[0].cash, keeper[0].cash, tolerance);

        let features = Features::new(airline.terms.fares.iter().map(|fare| fare / 900.0).collect(), 1);
        let mut process = Process::new(&airline, &features, 20, stream(seed));
        let steps: Vec<_> = keeper[0].answers.iter().map(|&accept| process.step(usize::from(!accept))).collect();
        assert!(process.0.finished(0));
        assert_near(steps.iter().map(|step| step.reward[0]).sum(), keeper[0].cash, tolerance);
        let mut ticks = (0..).zip(draw(&airline, seed, 20)).filter_map(|(n, flight)| Some((n, *flight.time.first()?)));
        let first_wait =
            ticks.next().map(|(empty, tick)| f64::from(empty) + f64::from(tick) / f64::from(TICKS)).unwrap();
        assert_near(steps.iter().map(|step| step.time[0]).sum(), (20.0 - first_wait) * airline.terms.horizon, 1e-6);
    }
}

#[test]
fn the_state_is_the_class_and_the_live_fares_over_theta_rounded_down() {
    let airline = paper_flight();
    let features = Features::new(airline.terms.fares.iter().map(|fare| fare / 1400.0).collect(), 1);
    let mut process = Process::new(&airline, &features, 50, stream(1));
    for flight in draw(&airline, 1, 50) {
        for n in 0..flight.time.len() {
            let live = (0..n).filter(|&i| flight.cancels_before[i] == SHOWS || flight.cancels_before[i] as usize > n);
            let fares: usize = live.map(|i| airline.terms.fares[flight.class[i] as usize] as usize).sum();
            assert_eq!(process.0.state(0) as usize, fares / 1400 * 4 + flight.class[n] as usize);
            process.step(0);
        }
    }
}

#[test]
fn a_frozen_policy_meets_the_states_that_training_does() {
    // A small θ needs several words of bits, or many, and the table stops short of the highest states.
    let flights = [paper_flight(), paper_flight(), paper_flight(), paper_flight(), uneven_flight(1)];
    for (airline, (theta, buckets)) in
        flights.into_iter().zip([(1400.0, 1), (90.0, 1), (20.0, 2), (700.0, 5), (700.0, 3)])
    {
        let features = Features::new(airline.terms.fares.iter().map(|f| f / theta).collect(), buckets);
        let mut coin = stream(5);
        let states = (12_000.0 / theta) as usize * features.stride;
        let table: Vec<usize> = (0..states).map(|_| usize::from(coin.uniform() < 0.2)).collect();
        let (mut process, mut reward) = (Process::new(&airline, &features, 30, stream(2)), 0.0);
        while !process.0.finished(0) {
            reward += process.step(table.get(process.0.state(0) as usize).copied().unwrap_or(0)).reward[0];
        }
        let sample = Sample::new(&airline, Streams::new(2, "test"), Purpose::Test, 1, 30);
        assert_near(sample.score(&mut TablePolicies::new(&features, &[vec![], table], 0))[0][1].cash, reward, 1e-6);
    }
}

#[test]
fn requests_are_poisson_and_cancel_at_uniform_times() {
    let airline = paper_flight();
    let flights = draw(&airline, 3, 20_000);
    let counts: Vec<f64> = flights.iter().map(|flight| flight.time.len() as f64).collect();
    assert_near(counts.iter().sum::<f64>() / 2e4, 140.0, 0.35);
    assert_near(counts.iter().map(|count| (count - 140.0).powi(2)).sum::<f64>() / 2e4, 140.0, 6.0);
    let (mut requests, mut cancelled, mut late) = ([0.0; 4], [0.0; 4], (0.0, 0.0));
    for flight in &flights {
        for (n, (&class, &before)) in flight.class.iter().zip(&flight.cancels_before).enumerate() {
            requests[class as usize] += 1.0;
            cancelled[class as usize] += f64::from(before != SHOWS);
            // A cancellation falls after request m with the share of its window that lies after it.
            let m = usize::midpoint(n, flight.time.len());
            if before != SHOWS {
                assert!(before as usize > n);
                late.0 += f64::from(before as usize > m);
                late.1 += f64::from(TICKS - flight.time[m]) / f64::from(TICKS - flight.time[n]);
            }
        }
    }
    for class in 0..4 {
        let (mean, q) = (airline.demand.mean[class], airline.demand.cancels[class].at(0.0));
        assert_near(requests[class] / 2e4, mean, 4.0 * (mean / 2e4).sqrt());
        assert_near(cancelled[class] / requests[class], q, 4.0 * (q * (1.0 - q) / requests[class]).sqrt());
    }
    assert_near(late.0 / late.1, 1.0, 0.006);
}

#[test]
fn a_sample_too_large_to_keep_has_the_same_flights() {
    let (airline, features) = (paper_flight(), Features::new(vec![1.0; 4], 1));
    let first = |replications| {
        let sample = Sample::new(&airline, Streams::new(0, "a"), Purpose::Test, replications, 1000);
        sample.score(&mut TablePolicies::new(&features, &[vec![]], 0))[0][0]
    };
    assert_eq!(first(1), first(75));
}

#[test]
fn the_logarithm_stays_within_its_stated_error() {
    let mut stream = stream(4);
    let edges = [0, 1, 2, 1 << 30, (1 << 30) - 1, (1 << 31) - 2, (1 << 31) - 1];
    let random = (0..1_000_000).map(|n| stream.words::<1>()[0] >> (1 + n % 31));
    for word in edges.into_iter().chain(random) {
        let u = word as f32 + 0.5;
        for other in [2_147_483_648.0, ((1 << 31) - 1 - word) as f32 + 0.5, 1.0] {
            let exact = (f64::from(u) / f64::from(other)).ln();
            assert_near(f64::from(ln_ratio(u, other)), exact, 3e-7 * (1.0 + exact.abs()));
        }
    }
}

#[test]
fn a_stream_is_chacha8_keyed_by_its_names() {
    let mut reference = rand_chacha::ChaCha8Rng::from_seed(*blake3::hash(b"7/training/3/case-1").as_bytes());
    let mut stream = Streams::new(7, "case-1").get(Purpose::Training, 3);
    assert!((0..200).all(|_| stream.words::<1>()[0] == reference.next_u32()));
    // The first word of the published ChaCha8 keystream for a zero key: the crate has not changed.
    assert_eq!(rand_chacha::ChaCha8Rng::from_seed([0; 32]).next_u32().to_le_bytes(), [0x3e, 0x00, 0xef, 0x2f]);
}

#[test]
fn vector_registers_give_the_bits_of_plain_arrays() {
    struct Everything([u64; 8], [u64; 8]);
    impl Kernel for Everything {
        type Output = Vec<[u64; 8]>;

        fn run<V: Simd>(self) -> Self::Output {
            let (a, b, pairs) =
                (V::from_words(self.0), V::from_words(self.1), self.0.map(|word| [word as f64, -(word as f64)]));
            let finite = b.and(V::splat(u64::MAX >> 2));
            let of_floats = [a.add(finite), a.multiply(finite), a.larger(b), a.smaller(b), a.abs()];
            let of_words = [a.add_words(b), a.subtract_words(b), a.multiply_words(b), a.and(b), a.xor(b)];
            let shifted = [a.shift_right(b), a.shift_right(b.and(V::splat(127)))];
            let chosen = [a.equals(b), a.and(V::splat(1)).equals(V::splat(0)).select(a, b)];
            [&of_floats[..], &of_words, &shifted, &chosen, &V::unzip(pairs.each_ref())]
                .concat()
                .into_iter()
                .map(V::words)
                .collect()
        }
    }
    let (mut stream, edges) = (stream(6), [0.0, -0.0, 1.0, f64::INFINITY, f64::NAN].map(f64::to_bits));
    let mut word = |_| match stream.words::<3>() {
        [pick, ..] if pick % 2 == 0 => edges[pick as usize / 2 % edges.len()],
        [_, high, low] => u64::from(high) << 32 | u64::from(low),
    };
    for _ in 0..1000 {
        let (a, b) = (std::array::from_fn(&mut word), std::array::from_fn(&mut word));
        assert_eq!(vectorised_beside::<(), _>(Everything(a, b)), Everything(a, b).run::<Portable>());
    }
}
