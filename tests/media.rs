//! Boots each medium by a real IPL.

mod support;

use std::path::Path;
use std::time::Duration;

use support::place::arch;
use xforth::arch::Arch;
use xforth::media::{Device, DeviceKind, DeviceNumber, Error, Medium, hercules_setup};
use xforth::runner::{Boot, Emulator, Ending, Io, Machine};

const OVER_A_MEGABYTE: usize = 1_300_004;
/// Around the ends of a card, of a group of cards and of a tape block.
const AWKWARD_SIZES: [usize; 7] = [1028, 1040, 1276, 1280, 1284, 32_768, 32_772];

/// An image of `size` bytes, and the wait in which it ends if every byte was loaded.
fn checksummed(arch: Arch, size: usize) -> (Vec<u8>, Ending) {
    let mut image = support::guest::assemble("checksum", arch);
    image[0x10..0x14].copy_from_slice(&(size as u32).to_be_bytes());
    let mut random = fastrand::Rng::with_seed(size as u64);
    let (mut sum, mut sum_of_sums) = (0u32, 0u32);
    while image.len() < size {
        let word = random.u32(..);
        image.extend(word.to_be_bytes());
        sum = sum.wrapping_add(word);
        sum_of_sums = sum_of_sums.wrapping_add(sum);
    }
    (image, Ending::Wait(u64::from(sum_of_sums & 0xFF_FFFF)))
}

fn contents(medium: Medium, image: &[u8], arch: Arch) -> Vec<u8> {
    let files = medium.files(image, arch, Path::new("program"));
    files.unwrap().remove(0).contents
}

fn boot(arch: Arch, emulator: Emulator, boot: Boot, devices: Vec<Device>) -> Ending {
    let machine = Machine {
        devices,
        timeout: Some(Duration::from_secs(60)),
        ..Machine::new(arch, emulator)
    };
    machine.run(boot, Io::Captured(b"")).unwrap().ending
}

fn loads_from_device(medium: Medium, kind: DeviceKind) {
    let large = Arch::all().map(|arch| (arch, OVER_A_MEGABYTE));
    for (arch, size) in large.chain(AWKWARD_SIZES.map(|size| (arch("s360"), size))) {
        let (image, expected) = checksummed(arch, size);
        let holder = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&holder, contents(medium, &image, arch)).unwrap();
        let (number, file) = (DeviceNumber(0x10C), Some(holder.path().into()));
        let devices = vec![Device { number, kind, file }];
        let ending = boot(arch, Emulator::Hercules, Boot::Device(number), devices);
        assert_eq!(ending, expected, "{size} bytes on {arch}");
    }
}

#[test]
fn a_deck_loads_itself() {
    loads_from_device(Medium::Deck, DeviceKind::BinaryReader);
}

#[test]
fn a_tape_loads_itself() {
    loads_from_device(Medium::Tape, DeviceKind::Tape);
}

#[test]
fn an_image_loads_on_every_architecture() {
    for arch in Arch::all() {
        let (image, expected) = checksummed(arch, OVER_A_MEGABYTE);
        let ending = boot(arch, Emulator::Hercules, Boot::Image(&image), vec![]);
        assert_eq!(ending, expected, "{arch}");
    }
}

#[test]
fn qemu_loads_an_image_and_an_elf_file() {
    let arch = arch("s390x");
    let (image, expected) = checksummed(arch, OVER_A_MEGABYTE);
    for medium in [Medium::Image, Medium::Elf] {
        let file = contents(medium, &image, arch);
        let ending = boot(arch, Emulator::Qemu, Boot::Image(&file), vec![]);
        assert_eq!(ending, expected, "{medium:?}");
    }
}

/// Hercules 3 has no storage below 2 MB, so this reads the channel programs instead.
#[test]
fn loading_two_kilobytes_touches_little_more() {
    let (image, _) = checksummed(arch("s360"), 2048);
    let deck = contents(Medium::Deck, &image, arch("s360"));
    let tape = contents(Medium::Tape, &image, arch("s360"));
    let mut ccws = vec![&deck[8..24], &tape[6 + 8..6 + 24], &tape[36..44]];
    ccws.extend(deck[80..].chunks(9 * 80).map(|group| &group[..80]));
    let reach = |ccw: &[u8]| {
        u32::from_be_bytes([0, ccw[1], ccw[2], ccw[3]]) + u32::from_be_bytes([0, 0, ccw[6], ccw[7]])
    };
    let highest = ccws.concat().chunks(8).map(reach).max();
    assert_eq!(highest, Some(2048 + 160));
}

#[test]
fn what_cannot_boot_is_refused() {
    let make =
        |medium: Medium, size, name| medium.files(&vec![0; size], arch(name), Path::new("p"));
    assert!(matches!(make(Medium::Deck, 7, "s370"), Err(Error::NoPsw)));
    assert!(matches!(
        make(Medium::Deck, 1 << 24, "z"),
        Err(Error::TooLarge(_))
    ));
    assert!(matches!(
        make(Medium::Tape, 1 << 24, "z"),
        Err(Error::TooLarge(_))
    ));
    assert!(matches!(
        make(Medium::Elf, 80, "s390"),
        Err(Error::ElfArchitecture(_))
    ));
}

#[test]
fn a_configuration_has_no_clashing_devices() {
    for (devices, refusal) in [
        ("C=reader:a C=punch:b", "device 000C is given twice"),
        ("9=printer:a", "device 0009 is the program's console"),
        ("9=console 1F=console", "device 001F is a second console"),
        ("9=console:paper", "device 0009 is the Hercules screen"),
    ] {
        let devices: Vec<Device> = devices.split(' ').map(|one| one.parse().unwrap()).collect();
        let setup = hercules_setup(arch("s370"), 0, Medium::Deck, Path::new("deck"), &devices);
        let error = setup.unwrap_err().to_string();
        assert!(error.starts_with(refusal), "{error}");
    }
}
