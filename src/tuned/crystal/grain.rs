//! A point's axes, and what they do to a tensor.

use super::axes::{self, Rows, transposed};
use super::four::Four;
use super::systems::{Each, SCHMID};
use crate::Crystal;
use crate::model::crystal::cubic::Cubic;
use crate::model::tensor::PAIRS;

pub type Six = [f64; 6];

/// A tensor's components 11, 22, 33 and 12, then 13 and 23, and two lanes that mean nothing.
#[derive(Clone, Copy)]
pub struct Packed<Q>([Q; 2]);

impl<Q: Four> Packed<Q> {
    #[inline(always)]
    pub fn new(&[a, b, c, d, e, f]: &Six) -> Self {
        Self([Q::new([a, b, c, d]), Q::new([e, f, 0.0, 0.0])])
    }

    #[inline(always)]
    pub fn six(self) -> Six {
        let ([a, b, c, d], [e, f, ..]) = (self.0[0].lanes(), self.0[1].lanes());
        [a, b, c, d, e, f]
    }

    #[inline(always)]
    pub fn component(self, i: usize) -> Q {
        self.0[i / 4].lane(i % 4)
    }

    #[inline(always)]
    pub fn times(self, factor: Q) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor])
    }

    #[inline(always)]
    pub fn plus(self, factor: Q, Self([a, b]): Self) -> Self {
        Self([self.0[0].plus(factor, a), self.0[1].plus(factor, b)])
    }

    #[inline(always)]
    pub fn minus(self, factor: Q, Self([a, b]): Self) -> Self {
        Self([self.0[0].minus(factor, a), self.0[1].minus(factor, b)])
    }

    /// self + Σ weightᵢ tensorᵢ
    #[inline(always)]
    pub fn plus_all(self, weights: &Six, tensors: &[Six; 6]) -> Self {
        let mut halves = [self, Self::new(&tensors[3]).times(Q::splat(weights[3]))];
        for i in [0, 1, 2, 4, 5] {
            halves[i / 3] = halves[i / 3].plus(Q::splat(weights[i]), Self::new(&tensors[i]));
        }
        let [Self([a, b]), Self([c, d])] = halves;
        Self([a + c, b + d])
    }

    /// The upper triangle of a ⊗ b.
    #[inline(always)]
    fn product(a: Q, b: Q) -> Self {
        Self([a.pick([0, 1, 2, 0]) * b.pick([0, 1, 2, 1]), a * b.lane(2)])
    }
}

/// A stress in the crystal's frame, with 0 in each fourth lane.
#[derive(Clone, Copy)]
pub struct Local<Q> {
    direct: Q,
    /// 12, 23, 13
    shear: Q,
    trace: f64,
}

impl<Q: Four> Local<Q> {
    #[inline(always)]
    pub fn resolved<const G: usize>(&self) -> Each<Q, G> {
        let mut direct = Each::repeat(self.direct.lane(0)).mul(Each::of(&SCHMID[0]));
        let mut shear = Each::repeat(self.shear.lane(0)).mul(Each::of(&SCHMID[3]));
        for i in 1..3 {
            direct = direct.plus(Each::repeat(self.direct.lane(i)), Each::of(&SCHMID[i]));
            shear = shear.plus(Each::repeat(self.shear.lane(i)), Each::of(&SCHMID[6 - i]));
        }
        direct.add(shear)
    }

    /// The lanes add up to the elastic energy.
    #[inline(always)]
    pub fn energies(&self, moduli: [f64; 3]) -> Q {
        let (Cubic { volume, whole, axial }, Self { direct, shear, trace }) =
            (Cubic::compliance(moduli), *self);
        Q::splat(0.125 * volume * trace * trace)
            .plus(direct * direct, Q::splat(0.5 * (whole + axial)))
            .plus(shear * shear, Q::splat(whole))
    }
}

#[derive(Clone, Copy)]
pub struct Grain<Q>(Rows<Q>);

impl<Q: Four> Grain<Q> {
    /// At a point with these angles of its `own`; `None` if they are huge, or no numbers.
    #[inline(always)]
    pub fn at(crystal: &Crystal, own: [f64; 3]) -> Option<Self> {
        Some(Self(axes::of(crystal, own)?))
    }

    /// The dyads N of the three axes add up to the identity, so N₁ − N₂ and N₃ − 1/3 hold all the
    /// anisotropy. The second pair is the first times its moduli.
    #[inline(always)]
    fn deviators(&self, axial: f64) -> [[Packed<Q>; 2]; 2] {
        let [a, b, c] = self.0;
        let first = Packed::product(a, a).minus(Q::splat(1.0), Packed::product(b, b));
        let mut second = Packed::product(c, c);
        second.0[0] = second.0[0] - Q::new([1.0 / 3.0, 1.0 / 3.0, 1.0 / 3.0, 0.0]);
        [[first, second], [first.times(Q::splat(0.5 * axial)), second.times(Q::splat(1.5 * axial))]]
    }

    #[inline(always)]
    pub fn stiffness(&self, moduli: [f64; 3], columns: &mut [Six; 6]) {
        let Cubic { volume, whole, axial } = Cubic::stiffness(moduli);
        let [[first, second], scaled] = self.deviators(axial);
        let direct = Q::new([1.0, 1.0, 1.0, 0.0]) * Q::splat(volume + axial * (1.0 / 3.0));
        macro_rules! column {
            ($($j:literal)*) => {$({
                let mut column = scaled[0].times(first.component($j)).plus(second.component($j), scaled[1]);
                let mut unit = [0.0; 4];
                unit[$j % 4] = if $j < 3 { 1.0 } else { 0.5 };
                let own = if $j < 3 { column.0[0] + direct } else { column.0[$j / 4] };
                column.0[$j / 4] = own.plus(Q::splat(whole), Q::new(unit));
                columns[$j] = column.six();
            })*};
        }
        column!(0 1 2 3 4 5);
    }

    #[inline(always)]
    pub fn local(&self, t: Packed<Q>) -> Local<Q> {
        let ([x, y, z], next) = (transposed(&self.0), [1, 2, 0, 3]);
        let (xy, xz, yz) = (t.component(3), t.component(4), t.component(5));
        let p = (t.component(0) * x).plus(xy, y).plus(xz, z);
        let q = (xy * x).plus(t.component(1), y).plus(yz, z);
        let r = (xz * x).plus(yz, y).plus(t.component(2), z);
        Local {
            direct: (x * p).plus(y, q).plus(z, r),
            shear: (x.pick(next) * p).plus(y.pick(next), q).plus(z.pick(next), r),
            trace: (t.component(0) + t.component(1) + t.component(2)).lanes()[0],
        }
    }

    /// σ + C : ε, in the sample's frame and in the crystal's. The isotropic part needs no axes, and
    /// the rest only the stretch along each.
    #[inline(always)]
    pub fn loaded(&self, moduli: [f64; 3], stress: &Six, strain: &Six) -> (Packed<Q>, Local<Q>) {
        let (Cubic { volume, whole, axial }, [x, y, z]) =
            (Cubic::stiffness(moduli), transposed(&self.0));
        let (Packed([a, b]), mean) =
            (Packed::<Q>::new(strain), (strain[0] + strain[1] + strain[2]) * (1.0 / 3.0));
        let tensor = Packed([a * Q::new([1.0, 1.0, 1.0, 0.5]), b * Q::splat(0.5)]);
        let mut isotropic = Packed::new(stress).plus(Q::splat(whole), tensor);
        let direct = Q::new([1.0, 1.0, 1.0, 0.0]) * Q::splat(mean);
        isotropic.0[0] = isotropic.0[0].plus(Q::splat(3.0 * volume + axial), direct);

        let [xx, yy, zz, xy, xz, yz] = *strain;
        let first = (Q::splat(xx) * x).plus(Q::splat(xy), y).plus(Q::splat(xz), z);
        let second = (Q::splat(yy) * y).plus(Q::splat(yz), z);
        let stretches = (Q::splat(zz) * z * z - direct).plus(second, y).plus(first, x);
        let (mut local, [_, scaled]) = (self.local(isotropic), self.deviators(axial));
        local.direct = local.direct.plus(Q::splat(axial), stretches);
        let difference = stretches.lane(0) - stretches.lane(1);
        (isotropic.plus(difference, scaled[0]).plus(stretches.lane(2), scaled[1]), local)
    }

    /// In the sample's frame, the tensor that each component in the crystal's frame stands for.
    #[inline(always)]
    pub fn basis(&self) -> [Six; 6] {
        let mut basis = [[0.0; 6]; 6];
        for i in 0..6 {
            let (a, b) = PAIRS[i];
            let (product, swapped) =
                (Packed::product(self.0[a], self.0[b]), Packed::product(self.0[b], self.0[a]));
            basis[i] = if i < 3 { product } else { product.plus(Q::splat(1.0), swapped) }.six();
        }
        basis
    }
}
