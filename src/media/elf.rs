//! ELF executables for z/Architecture: one segment at address 0, entered where the IPL PSW points.

use object::Endianness;
use object::elf;
use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Writer};

const PAGE: u64 = 4096;

pub fn executable(image: &[u8]) -> Vec<u8> {
    let entry = u32::from_be_bytes([image[4], image[5], image[6], image[7]]) & 0x7FFF_FFFF;
    let size = image.len() as u64;
    let mut file = Vec::new();
    let mut writer = Writer::new(Endianness::Big, true, &mut file);

    writer.reserve_file_header();
    writer.reserve_program_headers(1);
    let offset = writer.reserve(size, PAGE);
    // The section is for disassemblers; loaders read only the segment.
    let name = writer.add_section_name(b".text");
    writer.reserve_section_index();
    writer.reserve_shstrtab_section_index();
    writer.reserve_shstrtab().expect("the names are short");
    writer.reserve_section_headers();

    let header = FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type: elf::ET_EXEC,
        e_machine: elf::EM_S390,
        e_entry: entry.into(),
        e_flags: elf::FileFlags(0),
    };
    (writer.write_file_header(&header)).expect("a vector takes any size");
    writer.write_align_program_headers();
    writer.write_program_header(&ProgramHeader {
        p_type: elf::PT_LOAD,
        p_flags: elf::PF_R | elf::PF_W | elf::PF_X,
        p_offset: offset,
        p_vaddr: 0,
        p_paddr: 0,
        p_filesz: size,
        p_memsz: size,
        p_align: PAGE,
    });
    writer.pad_until(offset);
    writer.write(image);
    writer.write_shstrtab();
    writer.write_null_section_header();
    writer.write_section_header(&SectionHeader {
        sh_name: writer.section_name_offset(Some(name)),
        sh_type: elf::SHT_PROGBITS,
        sh_flags: elf::SHF_ALLOC | elf::SHF_WRITE | elf::SHF_EXECINSTR,
        sh_addr: 0,
        sh_offset: offset,
        sh_size: size,
        sh_link: 0,
        sh_info: 0,
        sh_addralign: 8,
        sh_entsize: 0,
    });
    writer.write_shstrtab_section_header();
    file
}
