"""Each drop-in beside the function that it stands for, and conversions beside their owners."""

import inspect
import itertools
import unittest
import warnings
from pathlib import Path

import dipy.reconst.shm
import ducc0
import healpy
import irfsht
import nibabel
import numpy as np
import pyshtools
from dipy.core.sphere import Sphere
from irfsht import compat

RNG = np.random.default_rng(0)
THETA, PHI = np.arccos(RNG.uniform(-1, 1, 300)), RNG.uniform(0, 2 * np.pi, 300)
LAT, LON = 90 - np.degrees(THETA), np.degrees(PHI)
VALUES, MAPS = RNG.normal(size=(6, 300)), RNG.normal(size=(4, 768))
NORMALIZATIONS = list(itertools.product(["4pi", "schmidt", "unnorm", "ortho"], [1, -1]))


class Case(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error", irfsht.FitWarning)
        warnings.simplefilter("ignore", PendingDeprecationWarning)

    def assert_same(self, ours, theirs, tolerance=1e-10):
        ours, theirs = np.asarray(ours), np.asarray(theirs)
        self.assertEqual((ours.shape, ours.dtype), (theirs.shape, theirs.dtype))
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance * np.nanmax(abs(theirs)))

    def assert_same_defaults(self, ours, theirs):
        ours, theirs = (
            [(p.name, p.default) for p in inspect.signature(function).parameters.values()]
            for function in (ours, theirs)
        )
        self.assertEqual(ours[: len(theirs)], theirs)


class Pyshtools(Case):
    def test_every_convention(self):
        conventions = itertools.product([1, 2, 3, 4], [1, -1])
        for lmax, options in itertools.product([0, 7], [(), *conventions]):
            with self.subTest(lmax=lmax, options=options):
                ours = compat.SHExpandLSQ(VALUES[0], LAT, LON - 400, lmax, *options)
                theirs = pyshtools.expand.SHExpandLSQ(VALUES[0], LAT, LON - 400, lmax, *options)
                self.assert_same(ours[0], theirs[0])
                self.assert_same(ours[1], theirs[1])

    def test_too_few_samples_are_refused(self):
        with self.assertRaises(irfsht.UndeterminedError):
            compat.SHExpandLSQ(d=VALUES[0], lat=LAT, lon=LON, lmax=20)

    def test_conversions_keep_the_values(self):
        for values in (VALUES[0], VALUES[0] + 1j * VALUES[1]):
            fit = irfsht.fit(values, 5, lon=LON, lat=LAT)
            for normalization, csphase in NORMALIZATIONS:
                with self.subTest(normalization=normalization, csphase=csphase):
                    model = fit.to_pyshtools(normalization=normalization, csphase=csphase)
                    self.assertEqual((model.normalization, model.csphase), (normalization, csphase))
                    self.assert_same(model.expand(lat=LAT, lon=LON), values - fit.residuals)
                    self.assert_same(irfsht.Coefficients.from_pyshtools(model), fit)

    def test_errors_and_plain_arrays_convert(self):
        model = pyshtools.SHCoeffs.from_random(np.ones(5), seed=1)
        model = pyshtools.SHCoeffs.from_array(model.coeffs, errors=abs(model.coeffs) / 7)
        ours = irfsht.Coefficients.from_pyshtools(model)
        self.assert_same(irfsht.Coefficients.from_pyshtools(model.coeffs), ours)
        wanted = {"normalization": "schmidt", "csphase": -1}
        self.assert_same(ours.to_pyshtools(**wanted).errors, abs(model.convert(**wanted).errors))
        self.assert_same(ours.spectrum(), model.spectrum()[0])


class Ducc(Case):
    def both(self, spin=0, dtype=float, alm=None, **options):
        arguments = {"lmax": 6, "spin": spin, "maxiter": 200, "epsilon": 1e-12}
        arguments |= {"map": VALUES[: 2 if spin else 1].astype(dtype), "loc": np.c_[THETA, PHI]}
        for function in (compat.pseudo_analysis_general, ducc0.sht.pseudo_analysis_general):
            output = {} if alm is None else {"alm": alm.copy()}
            result = function(**arguments | options | output)
            self.assertIs(result[0], output.get("alm", result[0]))
            yield result

    def assert_agree(self, tolerance=1e-9, **options):
        ours, theirs = self.both(**options)
        self.assert_same(ours[0], theirs[0], tolerance)
        self.assertEqual(ours[1], theirs[1])
        self.assertAlmostEqual(ours[3], theirs[3], delta=tolerance)
        self.assertEqual(list(map(type, ours)), list(map(type, theirs)))

    def test_spins_orders_and_threads(self):
        for spin, mmax, nthreads in itertools.product([0, 1, 2], [None, 3], [0, 1]):
            with self.subTest(spin=spin, mmax=mmax, nthreads=nthreads):
                self.assert_agree(spin=spin, mmax=mmax, nthreads=nthreads)

    def test_single_precision(self):
        """On a smooth map: in single precision ducc0 can run away on noise."""
        smooth = (np.cos(THETA) ** 3 + np.sin(THETA) * np.sin(PHI)).astype(np.float32)
        self.assert_agree(1e-3, map=smooth[None], epsilon=1e-4)

    def test_layouts_and_a_given_array(self):
        mstart = np.arange(4, dtype=np.uint64)
        # ducc0 leaves arbitrary numbers in the places that hold no coefficient.
        places = [m + 4 * degree for m in range(4) for degree in range(m, 7)]
        ours, theirs = self.both(mstart=mstart, lstride=4, alm=np.zeros((1, 40), complex))
        self.assert_same(ours[0][:, places], theirs[0][:, places], 1e-9)
        self.assertFalse(np.delete(ours[0], places).any())
        ours, theirs = self.both(mstart=mstart, lstride=4)
        self.assertEqual(ours[0].shape, theirs[0].shape)

    def test_an_initial_guess(self):
        guess = VALUES[2:4, :28] + 0j
        guess[:, [0, 1, 7]] = 0
        self.assert_agree(spin=2, alm=guess, alm_contains_initial_guess=True)

    def test_reasons_for_stopping(self):
        exact = np.cos(THETA)[None]
        self.assertEqual([result[1] for result in self.both(map=exact, epsilon=1e-9)], [1, 1])
        loc = np.c_[irfsht.sample("random", 30_000)]
        many = {"lmax": 80, "loc": loc, "map": RNG.normal(size=(1, len(loc))), "maxiter": 2}
        self.assertEqual([result[1:3] for result in self.both(**many)], [(7, 2), (7, 2)])

    def test_what_cannot_be_honoured_is_refused(self):
        for options in ({"spin": 3}, {"sigma_min": 1.5}, {"sigma_max": 2.0}, {"maxiter": 0}):
            with self.subTest(options), self.assertRaises(ValueError):
                next(self.both(**options))


class Healpy(Case):
    def test_defaults(self):
        self.assert_same_defaults(compat.map2alm_lsq, healpy.map2alm_lsq)

    def test_maps_and_polarisation(self):
        cases = [(MAPS[0], True), (MAPS[:1], True), (list(MAPS[:3]), True)]
        cases += [(MAPS[:3], False), (MAPS, False), (MAPS[0].astype(np.float32), False)]
        for maps, pol in cases:
            with self.subTest(shape=np.shape(maps), pol=pol):
                ours = compat.map2alm_lsq(maps, 14, 14, pol)
                theirs = healpy.map2alm_lsq(np.array(maps, float), 14, 14, pol, 1e-13, 99)
                self.assert_same(ours[0], theirs[0], 1e-9)
                self.assert_same(ours[1], theirs[1])
                self.assertIn(ours[2], range(1, 21))

    def test_masked_pixels_and_high_orders_are_left_out(self):
        alm = healpy.map2alm(MAPS[:3], lmax=6)
        alm[:, healpy.Alm.getlm(6)[1] > 4] = 0
        maps = healpy.alm2map(alm, 8)
        maps[:, 300:400] = healpy.UNSEEN
        for given in (maps, healpy.ma(maps)):
            ours = compat.map2alm_lsq(given, 6, 4)
            self.assert_same(ours[0], alm)
            self.assertLess(ours[1], 1e-9)
        self.assertFalse(compat.map2alm_lsq(MAPS[0], 6, 0)[0][7:].any())

    def test_wrong_maps_are_refused(self):
        for maps in (MAPS[:2], MAPS[0, :700]):
            with self.assertRaises(ValueError):
                compat.map2alm_lsq(maps, 4, 4)

    def test_conversions_keep_the_values(self):
        theta, phi = healpy.pix2ang(8, np.arange(768))
        for mmax in (None, 3):
            alm = healpy.map2alm(MAPS[:3], lmax=6, mmax=mmax)
            ours = irfsht.Coefficients.from_healpy(alm, mmax=mmax, pol=True)
            self.assert_same(ours(theta=theta, phi=phi), healpy.alm2map(alm, 8, lmax=6, mmax=mmax))
            self.assert_same(ours.spectrum(per_mode=True), healpy.alm2cl(ours.to_healpy())[:3])


class Dipy(Case):
    SPHERE = Sphere(theta=THETA[:64], phi=PHI[:64])

    def assert_agree(self, values, sphere=SPHERE, **options):
        theirs = dipy.reconst.shm.sf_to_sh(values, sphere, **options)
        self.assert_same(compat.sf_to_sh(values, sphere, **options), theirs)
        return theirs

    def test_defaults(self):
        self.assert_same_defaults(compat.sf_to_sh, dipy.reconst.shm.sf_to_sh)

    def test_every_basis(self):
        names = ["basis_type", "legacy", "full_basis", "smooth", "sh_order_max"]
        choices = [None, "descoteaux07", "tournier07"], [True, False], [True, False], [0, 0.006]
        for choice in itertools.product(*choices, [0, 4]):
            options = dict(zip(names, choice, strict=True))
            with self.subTest(options):
                if choice[:2] == ("tournier07", True) and options["smooth"]:
                    self.assertRaises(ValueError, self.assert_agree, VALUES[:, :64], **options)
                else:
                    self.assert_agree(VALUES[:, :64], **options)

    def test_shapes_and_types(self):
        volume = 100 * RNG.normal(size=(3, 4, 5, 64))
        spoilt = np.where(volume > 250, np.nan, volume)
        many = RNG.normal(size=(40_000, 64)).astype(np.float32)
        layouts = [volume[0, 0, 0], np.asfortranarray(volume, np.int16), volume[::2, ::-1]]
        for values in [*layouts, volume * (1 + 2j), spoilt, many]:
            with self.subTest(shape=values.shape, dtype=values.dtype):
                self.assert_agree(values, sh_order_max=6)

    def test_odd_orders_need_the_full_basis(self):
        self.assert_agree(VALUES[:, :64], sh_order_max=3, full_basis=True)
        self.assertRaises(ValueError, compat.sf_to_sh, VALUES[:, :64], self.SPHERE, sh_order_max=3)

    def test_every_voxel_of_a_real_scan(self):
        """The scan comes with dipy."""
        folder = Path(dipy.__file__).parent / "data/files"
        shell = np.loadtxt(folder / "small_64D.bval") > 50
        directions = np.loadtxt(folder / "small_64D.bvec")[shell]
        voxels = np.asarray(nibabel.load(folder / "small_64D.nii").dataobj)[..., shell]
        self.assertEqual(voxels.shape, (10, 10, 10, 64))
        fit = irfsht.fit(voxels, lmax=8, xyz=directions, degrees="even")
        for basis, options in [
            ("dipy", {}),
            ("mrtrix", {"basis_type": "tournier07", "legacy": False}),
        ]:
            theirs = self.assert_agree(voxels, Sphere(xyz=directions), sh_order_max=8, **options)
            self.assert_same(fit.to_real(basis), theirs)
            self.assert_same(irfsht.Coefficients.from_real(theirs, basis), fit)
