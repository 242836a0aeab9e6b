//! Fewer page faults for a command that is over in milliseconds.

/// Asks for the heap's next megabytes in huge pages, where the system has them.
///
/// Assembling 20,000 lines touches 3 MB, and taking that 4 KiB at a time was 30 % of the whole process's time.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub(super) fn expect_megabytes() {
    const HUGE_PAGE: usize = 2 << 20;
    const ROOM: usize = 8 * HUGE_PAGE;
    // SAFETY: the options and the advice change how memory is backed and never what it holds. The block is ours, the
    // advice stays within it, and it is not used after it has been cut down.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 2 * ROOM as libc::c_int);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * ROOM as libc::c_int);
        let block = libc::malloc(HUGE_PAGE + ROOM);
        if !block.is_null() {
            let lead = HUGE_PAGE - block.addr() % HUGE_PAGE;
            libc::madvise(block.byte_add(lead), ROOM, libc::MADV_HUGEPAGE);
            // The lead stays taken, so that what is allocated next lies in the huge pages.
            std::hint::black_box(libc::realloc(block, lead));
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn expect_megabytes() {}
