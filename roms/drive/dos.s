; The way into the DOS, which is Rust: src/devices/drive/firmware.rs says what each trap takes and gives.

REQUEST_EXECUTE = 1             ; what dos_request returns in A, with call_pointer

        .macro trap
        .byte $12
        rts
        .endmacro

        .section traps
dos_start:      trap
dos_command:    trap
dos_request:    trap
dos_initialise: trap
dos_close:      trap
dos_write:      trap
peek_channel:   trap
dos_advance:    trap
dos_report:     trap
dos_next_job:   trap
may_listen:     trap

; Acts on the command buffer: a file name for the channel in secondary_address, or a command.
execute_command: .pin $c146
        lda command_length
        sta command_size
        lda #0
        sta command_waiting
        sta command_length
        jmp run_command

        .section run_command
run_command:
        jsr finish_jobs
        jsr dos_command
        jsr run_jobs
        pause 145               ; loaders count on having this long after UNLISTEN to set up their side
        jsr dos_request
        cmp #REQUEST_EXECUTE
        beq +
        rts
+       jmp (call_pointer)

; These three come back with interrupts off, as the bus needs them.
close_channel:
        jsr finish_jobs
        jsr dos_close
        jmp +
write_channel:
        jsr dos_write
        jmp +
advance_channel:
        jsr dos_advance
+       jsr run_jobs
        sei
        rts

; Closes channel, for drive code.
        .pin $dac0
        jsr close_channel
        cli
        rts

        .section run_jobs
; Runs the jobs that the DOS asks for. Carry clear means that there are no more; overflow, that the job only reads ahead.
run_jobs:
        cli
        lda #DONE
-       jsr dos_next_job
        bcc @done
        bvs @ahead
        jsr start_job
        jsr switch_light_on
        jsr await_with_retries
        jmp -
@ahead: jsr start_job
@done:  rts

; Waits for the block that is being read ahead.
finish_jobs:
        cli
        ldx #4
-       lda last_jobs,x
        cmp #JOB_READ
        bne +
        cmp jobs,x
        beq -
+       dex
        bpl -
        rts

; The I command, and its halves. They read the disk's ID and its BAM, and return with Z set if that went well.
        .pin $d005
        jsr switch_light_on
        .pin $d008
        jmp initialise
        .pin $d042
        jmp initialise
initialise_if_changed: .pin $c63d
        run_on_to $c647
        .pin $c647
        lda disk_has_changed
        beq +
initialise:
        jsr dos_initialise
        jsr run_jobs
        lda has_error
+       rts

; Ends a command, with status 0 unless it has failed. A program may have emptied the stack.
end_command: .pin $c194
        lda has_error
        bne +
        jsr report_ok
+       tsx
        cpx #STACK_TOP
        bcs +
        rts
+       jmp idle

        .pin $c123
        lda #0
        sta has_error
        rts

        .pin $c12c
        lda #$50
        sta has_error
        jmp switch_light_on

; These set the status and return. A is its number, in BCD.
report_ok: .pin $e6bc
        lda #0
        run_on_to $e6c1
report_without_block: .pin $e6c1
        ldy #0
        sty sector
        sty track
        .pin $e6c7
        jmp dos_report

; These set it, and abandon the command.
        .pin $c1c8
        jsr report_without_block
        jmp abandon_command
fail:   .pin $e645
        jsr dos_report
abandon_command:
        ldx #STACK_TOP
        txs
        jmp idle

; A is the result of the job in buffer X.
fail_job: .pin $e60a
        pha
        txa : asl : tay
        lda job_blocks,y : sta track
        lda job_blocks + 1,y : sta sector
        pla
        and #$0f
        tay
        lda job_errors,y
        jmp fail

        .section job_errors
job_errors:
        .byte $24, $00, $20, $21, $22, $23, $24, $25, $26, $27, $28, $29, $24, $24, $24, $74
