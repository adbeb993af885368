use crate::support::*;

fn nasty(random: &mut Random) -> f64 {
    const VALUES: [f64; 14] = [
        f64::NAN,
        f64::INFINITY,
        f64::MAX,
        f64::MIN_POSITIVE,
        5e-324,
        0.0,
        1.0,
        0.5,
        0.499_999_999_999_999_94,
        0.999_999_999_999_999_9,
        1e30,
        1e-30,
        1e150,
        1e-150,
    ];
    let sign = if random.below(4) == 0 { -1.0 } else { 1.0 };
    sign * match random.below(4) {
        0 => f64::from_bits(random.bits()),
        1 => 10f64.powf(35.0 * random.signed()),
        2 => random.below(24) as f64,
        _ => VALUES[random.below(VALUES.len())],
    }
}

#[test]
fn a_million_hostile_calls_never_pass_off_a_bad_result() {
    let mut random = Random(4);
    let (mut accepted, mut bursts) = (0, 0);
    for _ in 0..1_000_000 {
        let mut constants = constants(random.below(6), [0.0, 2e-4][random.below(2)]);
        if random.below(4) == 0 {
            constants.extend([11.0 + random.below(3) as f64, 0.5, 0.1, 3.0]);
        }
        if random.below(4) == 0 {
            constants.extend([5.0, 2.0, 5e4, 500.0, 2e3, 0.0]);
        }
        if random.below(8) == 0 {
            constants.push(31.0);
        }
        let mut point = Point::new(&constants, SHAPES[random.below(7)]);
        point.gradients[1] = IDENTITY.map(|entry| entry + 2e-3 * random.signed());
        let mut strain = random.strain(2e-3);
        let mut nulls = 0;
        for _ in 0..1 + random.below(4) {
            let target: &mut [f64] = match random.below(12) {
                0..=2 => &mut point.constants,
                3 => &mut strain,
                4 => &mut point.stress,
                5 => &mut point.state,
                6 => &mut point.rotation,
                7 => &mut point.position,
                9 => &mut point.back[..12],
                10 => point.gradients.as_flattened_mut(),
                8 => {
                    // Any size is fair, as long as the arrays are as large as it claims.
                    let which = random.below(5);
                    let most = [i32::MAX, i32::MAX, 6, 40, constants.len() as i32][which];
                    point.sizes[which] =
                        [i32::MIN, -1, 0, 1, 2, 3, 6, most][random.below(8)].min(most);
                    continue;
                }
                _ => {
                    nulls |= 1 << random.below(37) & !(1 << 27);
                    continue;
                }
            };
            target[random.below(target.len())] = nasty(&mut random);
        }
        let before = point.clone();
        point.call(*UMAT, &strain, nulls);
        if point.pnewdt == 1.0 {
            let n = point.components();
            let outputs = [&point.stress[..n], &point.state[..13], &point.tangent, &point.energies];
            assert!(
                outputs.concat().iter().all(|x| x.is_finite()),
                "{before:?} {strain:?} {point:?}"
            );
            let back = tdp::Material::from_constants(&point.constants[..point.sizes[4] as usize])
                .unwrap()
                .state_size()
                .saturating_sub(16);
            assert!(point.back[..back].iter().all(|x| x.is_finite()), "{before:?} {point:?}");
            accepted += 1;
            bursts += usize::from(point.state[1] > 0.0);
        } else {
            assert!(point.pnewdt > 0.0 && point.pnewdt < 1.0);
            assert_eq!(
                (bits(&point.stress), bits(&point.state)),
                (bits(&before.stress), bits(&before.state))
            );
        }
    }
    assert!((300_000..800_000).contains(&accepted) && bursts > 100_000, "{accepted} {bursts}");
}

#[test]
fn a_host_that_passes_no_pnewdt_finds_a_refusal_in_the_stress() {
    for shape in SHAPES {
        let mut point = Point::new(&[200e3, 0.7, 100.0, 0.0, 2e-4], shape);
        point.call(*UMAT, &[1e-6; 6], 1 << 27);
        let (used, beyond) = point.stress.split_at(point.components());
        assert!(used.iter().all(|stress| stress.is_nan()) && beyond.iter().all(|&x| x == 0.0));
        assert_eq!(point.state, [0.0; 16]);
    }
}

#[test]
fn each_bad_extension_is_named() {
    let cases: [(&[f64], &str); 16] = [
        (&[1.0, -5.0, 1.0], "the Voce saturation Q is -5.0"),
        (&[2.0, 0.0, 0.2], "the Swift reference strain p0 is 0.0"),
        (&[3.0, 1.0, 0.0], "the Ludwik exponent n is 0.0"),
        (&[4.0, 2.0, 120.0, 0.1, 110.0, 0.2], "the stress in a table row is 110.0"),
        (&[4.0, 2.0, 120.0, 0.1, 130.0, 0.1], "the plastic strain in a table row is 0.1"),
        (&[4.0, 3.0, 120.0, 0.1], "9 constants given (NPROPS); 13 are needed"),
        (&[11.0, 1.5, 1.0, 1.0], "the uniform half-width is 1.5"),
        (&[12.0, 0.5, 0.0, 1.0], "the cell size of the threshold field is 0.0"),
        (&[13.0, 2.0, 1.0, 1.5], "the seed is 1.5"),
        (&[5.0, 5.0], "the number of back stresses is 5.0"),
        (&[5.0, 1.5, 1.0, 1.0], "the number of back stresses is 1.5"),
        (&[5.0, 2.0, 1.0, 1.0], "9 constants given (NPROPS); 11 are needed"),
        (&[5.0, 1.0, -1.0, 1.0], "the modulus C of back stress 1 is -1.0"),
        (&[5.0, 2.0, 1.0, 1.0, 1.0, -2.0], "the recovery gamma of back stress 2 is -2.0"),
        (&[5.0, 1.0, 1.0, 1.0, 5.0, 1.0, 1.0, 1.0], "one block of back stresses"),
        (&[1.0, 1.0, 1.0, 3.0, 1.0, 1.0], "one hardening curve"),
    ];
    for (extension, expected) in cases {
        let message =
            tdp::Material::from_constants(&[&PAPER, extension].concat()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let padded_table = [&PAPER[..], &[4.0, 2.0, 100.0, 0.0, 150.0, 0.1, 0.0, 0.0]].concat();
    assert!(tdp::Material::from_constants(&padded_table).is_ok());
}
