use artifact::wacc::Weight;
use slicerank_cluster::Method;

#[track_caller]
fn check(method: Method, values: &[f64], expected: &[u8]) {
    assert_eq!(method.weigh(values).into_iter().map(|weight| weight as u8).collect::<Vec<_>>(), expected);
}

#[test]
fn fixed_limits_include_their_lower_ends() {
    check(Method::Thresholds, &[0.0, 0.599, 0.6, 0.699, 0.7, 1.0], &[1, 1, 2, 2, 3, 3]);
}

#[test]
fn a_mean_that_rounding_put_under_a_limit_still_reaches_it() {
    let mean = (0.7 + 0.7 + 0.7) / 3.0;
    check(Method::Thresholds, &[mean], &[3]);
    check(Method::Kmeans, &[mean, 0.7, 0.1], &[3, 3, 2]);
}

#[test]
fn k_means_finds_three_groups_wherever_they_lie() {
    check(Method::Kmeans, &[0.31, 0.02, 0.11, 0.30, 0.01, 0.12, 0.33], &[3, 1, 2, 3, 1, 2, 3]);
    let crowded = [0.900_031, 0.900_002, 0.900_011, 0.900_030, 0.900_001, 0.900_012];
    check(Method::Kmeans, &crowded, &[3, 1, 2, 3, 1, 2]);
}

#[test]
fn with_fewer_than_three_values_the_highest_is_critical_and_the_next_moderate() {
    check(Method::Kmeans, &[], &[]);
    check(Method::Kmeans, &[0.0, 0.0], &[3, 3]);
    check(Method::Kmeans, &[0.2, 0.1, 0.2], &[3, 2, 3]);
}

#[test]
fn rare_values_beside_a_giant_cycle_keep_clusters_of_their_own() {
    let mut values = vec![0.9; 200_000];
    values[..3].copy_from_slice(&[0.1, 0.5, 0.11]);
    let mut expected = vec![3; values.len()];
    expected[..3].copy_from_slice(&[1, 2, 1]);
    check(Method::Kmeans, &values, &expected);
}

#[test]
fn an_even_spread_is_cut_into_thirds() {
    let values: Vec<f64> = (0..90_000).map(|step| f64::from(step) / 90_000.0).collect();
    let weights = Method::Kmeans.weigh(&values);
    for weight in [Weight::Weak, Weight::Moderate, Weight::Critical] {
        assert!(weights.iter().filter(|&&found| found == weight).count().abs_diff(30_000) < 10);
    }
}
